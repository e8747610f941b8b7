import { parseArgs } from "node:util";
import { SettingsError } from "../config/read.ts";
import { CliError } from "./failure.ts";

const usage = `Usage: usher <command>

  dev      Run locally on PORT (8787), with data in STATE_DIR (.usher)
             --new-key        Make and print another key for the demo organization
  init     Write src/index.js and wrangler.toml in this folder
             --name <name>    Name the Worker, its database and its queues (usher)
  deploy   Check the settings, provision, migrate and deploy to Cloudflare
             --dry-run        Check and build, and change nothing
             --config <path>  Use another file than wrangler.toml`;

// A command is loaded only when it runs, because loading wrangler takes seconds.
async function run([command, ...args]: string[]): Promise<void> {
  if ([command, ...args].some((word) => word === "--help" || word === "-h"))
    return console.log(usage);

  switch (command) {
    case "dev": {
      const { values } = parseArgs({ args, options: { "new-key": { type: "boolean" } } });
      const { dev } = await import("./dev/index.ts");

      return dev({ newKey: values["new-key"] ?? false });
    }

    case "init": {
      const { values } = parseArgs({ args, options: { name: { type: "string" } } });
      const { init } = await import("./init.ts");

      return init(values.name ?? "usher");
    }

    case "deploy": {
      const { values } = parseArgs({
        args,
        options: { "dry-run": { type: "boolean" }, config: { type: "string" } },
      });
      const { deploy, rehearse } = await import("./deploy/index.ts");

      // npm keeps the flag of `npm run deploy --dry-run` for itself, and tells of it this way.
      const isDryRun = values["dry-run"] || process.env.npm_config_dry_run === "true";

      return (isDryRun ? rehearse : deploy)(values.config ?? "wrangler.toml");
    }

    default:
      throw new CliError(command ? `There is no command "${command}".\n\n${usage}` : usage);
  }
}

function explain(error: unknown): unknown {
  if (error instanceof CliError || error instanceof SettingsError) return error.message;

  const { code, message } = error as NodeJS.ErrnoException;

  return String(code).startsWith("ERR_PARSE_ARGS") ? `${message}\n\n${usage}` : error;
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(explain(error));
  process.exit(1);
}
