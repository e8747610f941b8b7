// Bundles the Worker with its packages. wrangler could, but it keeps all of zod and every module
// that a lazy section can reach, which is a seventh more.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transformSync } from "esbuild";
import { z } from "zod";
import { licencesOf } from "./licences.js";

const outdir = "dist/worker";

/** `z` is an object of everything, so nothing in it can be dropped. This one has what the source names. */
const zodInUse = {
  name: "zod in use",

  setup({ onResolve, onLoad }) {
    const members = membersOfZ().map((name) => `${name}: zod.${name}`);
    const contents = `import * as zod from "zod/v4"; export const z = { ${members} };`;

    onResolve({ filter: /^zod$/ }, () => ({ path: "z", namespace: "in-use" }));
    onLoad({ filter: /^z$/, namespace: "in-use" }, () => ({ contents, resolveDir: "." }));
  },
};

/** These only define things as they load, and do not say so. */
const purePackages = {
  name: "pure packages",

  setup({ onResolve }) {
    onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) =>
      /node_modules.(hono|drizzle-orm)\b/.test(resolveDir)
        ? { path: join(resolveDir, path), sideEffects: false }
        : undefined,
    );
  },
};

/** A minifier leaves what is inside a template: the spaces in SQL and CSS. */
const compactTemplates = {
  name: "compact templates",

  setup({ onLoad }) {
    const compact = (css) => transformSync(css, { loader: "css", minifyWhitespace: true }).code;

    onLoad({ filter: /src.(core|db|pages.assets)\b.*\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8")
        .replace(/^ +/gm, "")
        .replace(/(?<=Styles = `)[^`]+/g, compact),
      loader: "ts",
    }));
  },
};

function membersOfZ() {
  const files = readdirSync("src", { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  const source = files.map((name) => readFileSync(join("src", name), "utf8")).join("\n");
  const named = [...source.matchAll(/\bz\s*\.(\w+)/g)].map(([, name]) => name);

  // The rest are types, as is all that the source takes from `core`.
  return [...new Set(named)].filter((name) => name in z && name !== "core");
}

rmSync(outdir, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: { index: "src/index.ts", local: "src/local/index.ts" },
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  conditions: ["workerd", "worker"],
  plugins: [zodInUse, purePackages, compactTemplates],
  metafile: true,
  logLevel: "warning",
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);

writeFileSync(join(outdir, "licenses.txt"), licencesOf(new Set(packages)));
