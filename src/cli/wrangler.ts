import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { packageDirectory } from "./paths.ts";

export interface Outcome {
  ok: boolean;
  output: string;
}

export async function runWrangler(args: string[]): Promise<Outcome> {
  const script = join(packageDirectory("wrangler"), "bin", "wrangler.js");
  const child = spawn(process.execPath, [script, ...args], { stdio: ["ignore", "pipe", "pipe"] });
  let output = "";

  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  const [status] = await once(child, "close");

  return { ok: status === 0, output };
}
