import { gzipSync } from "node:zlib";
import { compatibilityDate, modulesOf, withWorkerd } from "../platform.ts";
import { figure, interleave, median, milliseconds, table } from "../report.ts";

// Each request loads the bundle into a new isolate, which compiles it and runs its global scope.
const loader = `
  import code from "./bundle.js";

  const main = 'import "./worker.js"; export default { fetch: () => new Response() };';

  export default {
    fetch(request, { LOADER }) {
      const isolate = LOADER.get(crypto.randomUUID(), () => ({
        compatibilityDate: "${compatibilityDate}",
        mainModule: "main.js",
        modules: { "main.js": main, "worker.js": code },
        globalOutbound: null,
      }));

      return isolate.getEntrypoint().fetch(request);
    },
  };`;

const loaderOf = (name, code) => ({
  name,
  modules: modulesOf({
    "loader.js": loader,
    "bundle.js": `export default ${JSON.stringify(code)};`,
  }),
  workerLoaders: { LOADER: {} },
});

export async function measure({ usher, peer }) {
  const workers = [loaderOf("usher", usher), loaderOf("peer", peer)];

  const times = await withWorkerd(workers, (servers) =>
    interleave(11, servers, async ({ send }) => (await send("GET", "/")).ms),
  );

  const kibibytes = (bytes) => `${figure(bytes / 1024)} KiB`;

  const row = (label, [own, other], format) => [label, format(own), format(other)];

  return {
    start: table(
      ["", "Usher", "Peer"],
      [
        row(
          "Bundle, minified",
          [usher, peer].map((code) => Buffer.byteLength(code)),
          kibibytes,
        ),
        row(
          "Bundle, gzipped",
          [usher, peer].map((code) => gzipSync(code).length),
          kibibytes,
        ),
        row("Start-up, median", times.map(median), milliseconds),
      ],
    ),
  };
}
