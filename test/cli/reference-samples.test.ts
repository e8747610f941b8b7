import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, run, scratchFolder } from "./support.ts";

test("the reference has a client sample for each operation of /v1, and each one compiles", async (t) => {
  const folder = scratchFolder(t);
  const { paths } = JSON.parse(readFileSync(join(root, "docs/openapi/usher.json"), "utf8"));
  const operations = Object.values(paths).flatMap((methods) => Object.values(methods));

  for (const { operationId, "x-codeSamples": samples } of operations) {
    assert.ok(samples[0].source.includes(`usher.${operationId}(`));
    writeFileSync(join(folder, `${operationId}.mts`), samples[0].source);
  }

  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    paths: { "usher-client": [join(root, "dist/types/client/index.d.ts")] },
  };

  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(
    join(folder, "node.d.ts"),
    "declare const process: { env: Record<string, string> };",
  );

  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { status, output } = await run([process.execPath, tsc, "-p", folder]);

  assert.equal(status, 0, output);
});
