import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deploy } from "../../src/cli/deploy/index.ts";
import { keepWranglerOffline, runWrangler } from "../../src/cli/wrangler.ts";
import { editConfig, root, scratchFolder, setVars, usher, validVars } from "./support.ts";

keepWranglerOffline();

const providerKey = { RESEND_API_KEY: `re_"$secret` };

/** Stands in for wrangler and the account behind it, in wrangler's own words. */
function fakeAccount() {
  const account = { commands: [], databases: [], queues: [], secrets: null, failing: null };

  const done = (stdout = "") => ({ ok: true, stdout, stderr: "" });
  const failed = (stderr) => ({ ok: false, stdout: "", stderr: `✘ [ERROR] ${stderr}` });
  const listed = (names) =>
    done(
      JSON.stringify(
        names.map((name) => ({ name })),
        null,
        2,
      ),
    );

  function create(list, name) {
    if (list.includes(name)) return failed("That name is taken.");

    list.push(name);
    return done();
  }

  const handlers = {
    "deploy --dry-run": () => done(),
    "d1 list": () => listed(account.databases),
    "d1 create": (name) => create(account.databases, name),
    "d1 migrations": () => (account.databases.length > 0 ? done() : failed("No database.")),
    "queues create": (name) => create(account.queues, name),
    "queues info": (name) =>
      account.queues.includes(name) ? done() : failed(`Queue "${name}" does not exist.`),
    "secret list": () =>
      account.secrets ? listed(Object.keys(account.secrets)) : failed('Worker "usher" not found.'),

    "deploy --secrets-file"(path) {
      account.secrets = { ...account.secrets, ...JSON.parse(readFileSync(path, "utf8")) };
      return done();
    },
  };

  account.wrangler = async (args) => {
    const command = args.slice(0, 2).join(" ");
    account.commands.push(args);

    return command === account.failing ? failed("fetch failed") : handlers[command](args[2]);
  };

  account.issued = () => account.commands.map((args) => args.slice(0, 2).join(" "));

  return account;
}

async function setUp(t, vars = validVars) {
  const folder = scratchFolder(t);
  const account = fakeAccount();
  const log = t.mock.method(console, "log", () => {});

  assert.equal((await usher(["init"], { cwd: folder })).status, 0);
  setVars(folder, vars);

  return {
    folder,
    account,
    keyFile: join(folder, "usher.secret-keys"),
    printed: () => log.mock.calls.flatMap((call) => call.arguments).join("\n"),
    deploy: (env = providerKey) => deploy(join(folder, "wrangler.toml"), account.wrangler, env),
  };
}

test("a first deploy provisions, migrates and then deploys; a second changes no secret", async (t) => {
  const { account, keyFile, printed, deploy } = await setUp(t);

  await deploy();

  const secrets = { ...providerKey, SECRET_KEYS: readFileSync(keyFile, "utf8") };

  assert.deepEqual(account.issued().slice(-2), ["d1 migrations", "deploy --secrets-file"]);
  assert.deepEqual(account.databases, ["usher"]);
  assert.deepEqual(account.queues.toSorted(), [
    "usher-codes",
    "usher-dead-letters",
    "usher-mail",
    "usher-webhooks",
  ]);
  assert.deepEqual(account.secrets, secrets);
  assert.equal(statSync(keyFile).mode & 0o077, 0);
  assert.equal(existsSync(account.commands.at(-1)[2]), false);
  assert.match(printed(), /usher\.example\.com\/dashboard and sign in as ops@example\.com/);

  for (const secret of Object.values(secrets))
    assert.ok(!(printed() + account.commands.join()).includes(secret));

  rmSync(keyFile);
  await deploy({ SECRET_KEYS: "a-key-that-is-left-over-in-the-shell" });

  assert.deepEqual(account.secrets, secrets);
  assert.equal(existsSync(keyFile), false);
});

test("whichever step fails, nothing is deployed and the next run finishes", async (t) => {
  for (const step of [
    "secret list",
    "d1 list",
    "d1 create",
    "queues info",
    "queues create",
    "d1 migrations",
  ]) {
    const { account, keyFile, deploy } = await setUp(t);

    account.failing = step;
    await assert.rejects(deploy(), /fetch failed/);
    assert.equal(account.issued().at(-1), step);

    account.failing = null;
    await deploy();
    assert.equal(account.secrets.SECRET_KEYS, readFileSync(keyFile, "utf8"));
  }
});

test("bad settings are named before wrangler is run", async (t) => {
  for (const [change, message] of [
    [{ PUBLIC_URL: "" }, /PUBLIC_URL: it is required/],
    [{ PUBLIC_URL: "http://localhost:8787" }, /PUBLIC_URL: it must be the Worker's public/],
    [{ STAFF_EMAILS: "" }, /STAFF_EMAILS/],
    [{ MAIL_PROVIDER: "pigeon" }, /MAIL_PROVIDER/],
    [{ MAIL_PROVIDER: "cloudflare" }, /binding named EMAIL/],
    [{ RESEND_BASE_URL: "http://example.com" }, /RESEND_BASE_URL: it must use https/],
    [{ SECRET_KEYS: "k".repeat(40) }, /SECRET_KEYS: it is a secret/],
  ]) {
    const { account, deploy } = await setUp(t, { ...validVars, ...change });

    await assert.rejects(deploy(), message);
    assert.deepEqual(account.commands, []);
  }
});

test("a wrangler.toml that the Worker could not run under is refused", async (t) => {
  for (const [edit, message] of [
    [(text) => text.replace('"CODE_QUEUE"', '"OTHER"'), /lacks these bindings: CODE_QUEUE/],
    [(text) => text.replaceAll("usher-dead-letters", "usher-dlq"), /-dead-letters/],
    [(text) => `${text}[[`, /wrangler\.toml:\d+ cannot be read/],
  ]) {
    const { folder, deploy } = await setUp(t);

    editConfig(folder, edit);
    await assert.rejects(deploy(), message);
  }
});

test("a missing provider key stops a deploy before anything is made", async (t) => {
  const { account, deploy } = await setUp(t);

  await assert.rejects(deploy({}), /Set RESEND_API_KEY/);
  assert.deepEqual(account.issued(), ["deploy --dry-run", "secret list"]);
});

test("wrangler's help knows every command and flag, and its source has the phrases relied on", async (t) => {
  const { account, deploy } = await setUp(t);

  await deploy();

  for (const args of new Map(account.commands.map((args) => [args[0] + args[1], args])).values()) {
    const words = args.slice(0, args[1] === "migrations" ? 3 : 2).filter((word) => word[0] !== "-");
    const { stdout } = await runWrangler([...words, "--help"]);

    assert.ok(stdout.startsWith(`wrangler ${words.join(" ")}`), stdout);

    for (const flag of args.filter((word) => word.startsWith("--")))
      assert.match(stdout, new RegExp(` ${flag.split("=")[0]}\\s`));
  }

  const source = readFileSync(join(root, "node_modules/wrangler/wrangler-dist/cli.js"), "utf8");

  assert.ok(/`Worker "\$\{scriptName\}".* not found\./.test(source));
  assert.ok(/`Queue "\$\{queueName\}" does not exist\./.test(source));
});

test("the dry run builds the checkout's Worker and says what a deploy would do", async (t) => {
  const { folder, keyFile } = await setUp(t);

  editConfig(folder, (text) =>
    text.replace('"src/index.js"', JSON.stringify(join(root, "src/index.ts"))),
  );

  const { status, output } = await usher(["deploy", "--dry-run"], { cwd: folder });

  assert.equal(status, 0, output);
  assert.match(output, /Total Upload/);
  assert.match(output, /stop unless RESEND_API_KEY/);
  assert.equal(existsSync(keyFile), false);
});

test("init names every resource after the Worker, and overwrites nothing", async (t) => {
  const cwd = scratchFolder(t);
  const read = (name) => readFileSync(join(cwd, name), "utf8");

  assert.match((await usher(["init", "--name", 'a"b'], { cwd })).output, /--name takes/);
  assert.deepEqual(readdirSync(cwd), []);

  writeFileSync(join(cwd, ".gitignore"), "node_modules");
  await usher(["init", "--name", "doors"], { cwd });

  const written = read("wrangler.toml");

  assert.match(written, /^dead_letter_queue = "doors-dead-letters"/m);
  assert.doesNotMatch(written, /"usher/);
  assert.match(read(".gitignore"), /^node_modules\n(.+\n)*\*\.secret-keys\n/);

  assert.equal((await usher(["init"], { cwd })).status, 1);
  assert.equal(read("wrangler.toml"), written);
});

test("a deploy that would go out under another name stops before it touches the account", async (t) => {
  const { folder, account } = await setUp(t);
  const env = { ...providerKey, WRANGLER_CI_OVERRIDE_NAME: "other" };

  await assert.rejects(
    deploy(join(folder, "wrangler.toml"), account.wrangler, env),
    /name = "other"/,
  );
  assert.deepEqual(account.commands, []);
});
