import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { doMainJob, root, run, scratchFolder, setVars, validVars } from "../cli/support.ts";
import { startLocalServer } from "../support/local-server.ts";

// A user's shell: the host's own Node, and none of what `npm run` adds.
const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => name.startsWith("npm_"))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

async function succeed(command, cwd) {
  const { status, output } = await run(command, { cwd, env });
  assert.equal(status, 0, output);

  return output;
}

async function install(t, source) {
  const cwd = scratchFolder(t);

  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  await succeed(["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source], cwd);

  return cwd;
}

async function checkDev(t, cwd, command) {
  const server = await startLocalServer({ cwd, env, command });
  t.after(server.kill);

  await doMainJob(server);

  return server;
}

test("installed from the tarball", async (t) => {
  const packed = scratchFolder(t);
  await succeed(["npm", "pack", "--pack-destination", packed], root);

  const cwd = await install(t, join(packed, readdirSync(packed)[0]));
  t.diagnostic(`The host's Node is ${await succeed(["node", "--version"], cwd)}`);

  await t.test("the command runs the main job from the host's Node, and stops", async (t) => {
    const server = await checkDev(t, cwd, ["node", "node_modules/.bin/usher", "dev"]);

    const script = `import { createClient } from "usher/client";
      const usher = createClient({ baseUrl: "${server.url}", token: "${server.demoKey}" });
      const { status } = await usher.createInvitation({ body: { email: "b@example.com", role: "viewer" } });
      console.log(status);`;

    assert.equal(await succeed(["node", "--input-type=module", "-e", script], cwd), "pending\n");
    assert.equal(await server.stop(), 0);
  });

  await t.test("init gives a project that builds, with migrations and no mailbox", async () => {
    await succeed(["npx", "--no", "usher", "init"], cwd);
    setVars(cwd, validVars);

    const config = readFileSync(join(cwd, "wrangler.toml"), "utf8");
    const migrations = /^migrations_dir = "(.*)"/m.exec(config)[1];

    assert.equal(migrations, "node_modules/usher/migrations");
    assert.match(config, /^directory = "node_modules\/usher\/dist\/assets"/m);
    assert.equal(existsSync(join(cwd, "node_modules/@scalar")), false);
    assert.ok(existsSync(join(cwd, migrations, "0000_initial.sql")));
    assert.match(
      await succeed(["npx", "--no", "--", "usher", "deploy", "--dry-run"], cwd),
      /Total Upload/,
    );

    const esbuild = join(root, "node_modules/.bin/esbuild");
    await succeed([esbuild, "src/index.js", "--bundle", "--format=esm", "--outfile=out.js"], cwd);

    const bundle = readFileSync(join(cwd, "out.js"), "utf8");
    assert.deepEqual(
      [bundle.includes("/v1/organization"), bundle.includes('"/dev/mail"')],
      [true, false],
    );
  });

  await t.test("the client's types accept right calls and refuse wrong ones", async () => {
    copyFileSync(join(import.meta.dirname, "typed-calls.ts"), join(cwd, "calls.ts"));

    const tsc = [process.execPath, join(root, "node_modules/typescript/bin/tsc")];
    await succeed([...tsc, "--noEmit", "--strict", "--module", "nodenext", "calls.ts"], cwd);
  });
});

test("the client's own package installs alone, runs on the host's Node, and has its types", async (t) => {
  const packed = scratchFolder(t);
  await succeed(["npm", "run", "pack:client", "--", "--pack-destination", packed], root);

  const cwd = await install(t, join(packed, readdirSync(packed)[0]));
  const server = await startLocalServer();
  t.after(server.kill);

  const script = `import { createClient, createTokenVerifier } from "usher-client";
    const baseUrl = "${server.url}";
    const usher = createClient({ baseUrl, token: "${server.appKey}" });
    await usher.saveUser({ body: { external_id: "1", email: "a@example.com" } });
    await usher.createOrganization({ body: { name: "Acme", external_id: "7", owner_id: "ext:1" } });
    const { token } = await usher.createMembershipToken({}, { userId: "ext:1" });
    console.log((await createTokenVerifier({ baseUrl })(token)).role);`;

  const calls = readFileSync(join(import.meta.dirname, "typed-calls.ts"), "utf8");
  const tsc = [process.execPath, join(root, "node_modules/typescript/bin/tsc")];

  writeFileSync(join(cwd, "calls.ts"), calls.replaceAll("usher/client", "usher-client"));

  assert.deepEqual(readdirSync(join(cwd, "node_modules")), [".package-lock.json", "usher-client"]);
  assert.equal(await succeed(["node", "--input-type=module", "-e", script], cwd), "owner\n");
  await succeed([...tsc, "--noEmit", "--strict", "--module", "nodenext", "calls.ts"], cwd);
});

test("installed from a git URL, npx usher dev runs the main job", async (t) => {
  // A repository of the files as they are now, committed or not.
  const repository = scratchFolder(t);
  const git = ["git", "--git-dir", repository, "--work-tree", root];
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];

  await succeed(["git", "init", "--bare", repository], root);
  await succeed([...git, "add", "--all"], root);
  await succeed([...git, ...identity, "commit", "--no-gpg-sign", "--message", "Snapshot"], root);

  const cwd = await install(t, `git+${pathToFileURL(repository)}`);

  await checkDev(t, cwd, ["npx", "--no", "usher", "dev"]);
});
