import { parseArgs } from "node:util";
import { SettingsError } from "../config/read.ts";
import { CliError } from "./failure.ts";

const usage = `Usage: usher dev [--new-key]`;

async function run([command, ...args]: string[]): Promise<void> {
  if (command !== "dev") throw new CliError(usage);

  const { values } = parseArgs({ args, options: { "new-key": { type: "boolean" } } });
  const { dev } = await import("./dev/index.ts");

  await dev({ newKey: values["new-key"] ?? false });
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(
    error instanceof CliError || error instanceof SettingsError ? error.message : error,
  );
  process.exit(1);
}
