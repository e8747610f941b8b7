#!/usr/bin/env node
// Plain JavaScript, because it starts on the host's Node, which may be too old for wrangler.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const main = new URL("../../dist/cli/main.js", import.meta.url);

function bundledNode() {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve("node/package.json");

  return join(dirname(manifest), require(manifest).bin.node);
}

if (Number.parseInt(process.versions.node, 10) >= 22) {
  await import(main);
} else if (existsSync(bundledNode())) {
  const args = [fileURLToPath(main), ...process.argv.slice(2)];
  const child = spawn(bundledNode(), args, { stdio: "inherit" });

  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (status) => process.exit(status ?? 1));
} else {
  console.error(
    "Usher needs Node 22 or newer. Use one, or allow the install script of the package `node` and run `npm rebuild node`.",
  );
  process.exit(1);
}
