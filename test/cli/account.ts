import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deploy } from "../../src/cli/deploy/index.ts";
import { runWrangler } from "../../src/cli/wrangler.ts";
import { scratchFolder, setVars, usher, validVars } from "./support.ts";

export const providerKey = { RESEND_API_KEY: `re_"$secret` };

export const done = (stdout = "") => ({ ok: true, stdout, stderr: "" });
export const failed = (stderr) => ({ ok: false, stdout: "", stderr: `✘ [ERROR] ${stderr}` });

/** Stands in for wrangler and the account behind it, in wrangler's own words. */
export function fakeAccount() {
  const account = { commands: [], databases: [], queues: [], secrets: null, failing: null };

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

  account.handlers = {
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

    if (command === account.failing) return failed("fetch failed");

    return account.handlers[command](args[2], args);
  };

  account.issued = () => account.commands.map((args) => args.slice(0, 2).join(" "));

  return account;
}

export async function setUp(t, vars = validVars) {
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

export const valueOfFlag = (args, flag) => args[args.indexOf(flag) + 1];

/** Fails unless the real wrangler's help has each of these commands, with each of its flags. */
export async function checkAgainstHelp(commands) {
  const byName = Map.groupBy(commands, (args) =>
    args
      .slice(0, args[1] === "migrations" ? 3 : 2)
      .filter((word) => word[0] !== "-")
      .join(" "),
  );

  for (const [name, uses] of byName) {
    const { stdout } = await runWrangler([...name.split(" "), "--help"]);

    assert.ok(stdout.startsWith(`wrangler ${name}`), stdout);

    for (const flag of uses.flat().filter((word) => word.startsWith("--")))
      assert.match(stdout, new RegExp(` ${flag.split("=")[0]}[\\s,]`));
  }
}
