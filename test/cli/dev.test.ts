import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { startLocalServer } from "../support/local-server.ts";
import { call, doMainJob, eventually, holdPort, root, scratchFolder, usher } from "./support.ts";

async function start(t, options) {
  const server = await startLocalServer(options);
  t.after(server.kill);

  return server;
}

test("the first start runs the main job, and a restart keeps the data", async (t) => {
  const stateDir = scratchFolder(t);
  const first = await start(t, { stateDir });

  const listed = async (path) =>
    (await call(`${first.url}/v1/organization/${path}`, first.demoKey)).body.items;

  assert.doesNotMatch(first.output.split("Usher is ready")[0], /"level"|\[wrangler/);

  for (const status of ["pending", "accepted", "declined", "revoked", "expired"])
    assert.notDeepEqual(await listed(`invitations?status=${status}`), [], status);

  assert.deepEqual(
    new Set((await listed("members")).map(({ role }) => role)),
    new Set(["owner", "admin", "member", "viewer"]),
  );

  // Only the sweep writes this event.
  assert.equal((await listed("events?type=invitation.expired")).length, 1);

  await doMainJob(first);
  assert.match(first.output, /Usher is ready.*"level":"info"/s);
  assert.match(first.output, /staff@example\.com/);
  assert.equal((await fetch(`${first.url}/cdn-cgi/local/explorer`)).status, 404);

  assert.equal(await first.stop("SIGINT"), 0);
  await assert.rejects(fetch(`${first.url}/health`));

  assert.equal(statSync(join(stateDir, "secret-keys")).mode & 0o077, 0);

  for (const entry of readdirSync(stateDir, { recursive: true, withFileTypes: true })) {
    if (entry.isFile())
      assert.ok(!readFileSync(join(entry.parentPath, entry.name)).includes(first.demoKey));
  }

  const second = await start(t, { stateDir });
  const members = ({ url }, key) => call(`${url}/v1/organization/members`, key);

  assert.equal(second.demoKey, undefined);
  assert.match(second.output, /--new-key/);
  assert.equal((await members(second, first.demoKey)).body.items.length, 6);

  // Mail is sealed, so reading it shows that the secret key was kept too.
  assert.equal((await call(`${second.url}/dev/mail?to=ana@example.com`)).body.items.length, 2);
  assert.equal(await second.stop("SIGTERM"), 0);

  const command = ["npm", "start", "--ignore-scripts", "--prefix", root, "--", "--new-key"];
  const third = await start(t, { stateDir, command });

  assert.notEqual(third.demoKey, first.demoKey);
  assert.equal((await members(third, third.demoKey)).body.items.length, 6);

  // A signal to npm alone has to reach the server too.
  third.stop();
  await eventually(() =>
    fetch(third.url, { method: "HEAD" }).then(
      () => false,
      () => true,
    ),
  );
});

test("settings arrive intact, the environment wins, and the demo mails no provider", async (t) => {
  const received = [];
  const provider = createServer(async (request, response) => {
    received.push({ key: request.headers.authorization, ...JSON.parse(await text(request)) });
    response.end('{"id":"1"}');
  });

  await once(provider.listen(0, "127.0.0.1").unref(), "listening");

  const cwd = scratchFolder(t);
  const key = `re_$HOME"{a}'#\\n`;

  writeFileSync(
    join(cwd, ".dev.vars"),
    `MAIL_PROVIDER=resend\nRESEND_API_KEY=loses\nMAIL_FROM='"$HOME #1" <hi@example.com>'\n`,
  );

  const { url, demoKey } = await start(t, {
    cwd,
    env: {
      RESEND_API_KEY: key,
      RESEND_BASE_URL: `http://127.0.0.1:${provider.address().port}`,
      ORGANIZATION_CREATION: "staff",
    },
  });

  await call(`${url}/v1/organization/invitations`, demoKey, {
    email: "ana@example.com",
    role: "member",
  });
  await eventually(() => received.length > 0);

  assert.deepEqual(
    received.map(({ key, from, to }) => ({ key, from, to })),
    [{ key: `Bearer ${key}`, from: '"$HOME #1" <hi@example.com>', to: ["ana@example.com"] }],
  );
});

test("a bad setting or a busy port is named, with no stack", async (t) => {
  const cwd = scratchFolder(t);
  const busy = await holdPort();

  writeFileSync(join(cwd, "a-file"), "");

  for (const [env, message] of [
    [{ PORT: busy.port }, `Port ${busy.port} is in use`],
    [{ PORT: "eighty" }, "PORT: it must be a number"],
    [{ STATE_DIR: "a-file" }, "STATE_DIR"],
    [{ MAIL_FROM: "nobody" }, "MAIL_FROM"],
    [{ JWT_ISSUERS: "{" }, "JWT_ISSUERS: it must be a JSON array"],
    [{ MAIL_PROVIDER: "resend", MAIL_FROM: "hi@example.com" }, "RESEND_API_KEY: it is required"],
  ]) {
    const { status, output } = await usher(["dev"], { cwd, env: { PORT: "0", ...env } });

    assert.equal(status, 1);
    assert.ok(output.includes(message), output);
    assert.doesNotMatch(output, /^\s+at /m);
  }
});

test("an unknown command or flag shows the usage", async () => {
  for (const args of [[], ["serve"], ["dev", "--fast"]]) {
    const { status, output } = await usher(args);

    assert.equal(status, 1);
    assert.match(output, /Usage: usher/);
  }

  assert.equal((await usher(["--help"])).status, 0);
});
