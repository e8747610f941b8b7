import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { CliError } from "./failure.ts";

export interface Outcome {
  ok: boolean;
  stdout: string;
  stderr: string;
}

export type Wrangler = (args: string[]) => Promise<Outcome>;

/** For this process and its children. wrangler reads some of these as it loads. */
export function keepWranglerOffline(): void {
  Object.assign(process.env, {
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",

    // The banner asks the npm registry for a newer wrangler.
    WRANGLER_HIDE_BANNER: "true",
  });
}

/**
 * Runs with no terminal and without wrangler's launcher. Either would let unfinished work pass for
 * success: a declined prompt exits with 0, and so does the launcher when its child is killed.
 */
export const runWrangler: Wrangler = async (args) => {
  const script = createRequire(import.meta.url).resolve("wrangler");
  const child = spawn(process.execPath, ["--no-warnings", script, ...args], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  const printed = { stdout: "", stderr: "" };

  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));

  const endChild = () => child.kill();

  process.once("exit", endChild);
  const [status] = await once(child, "close");
  process.off("exit", endChild);

  return { ok: status === 0, ...printed };
};

export function outputOf({ ok, stdout, stderr }: Outcome, task: string): string {
  if (!ok) throw new CliError(`Could not ${task}.\n${stdout}${stderr}`.trimEnd());

  return stdout;
}
