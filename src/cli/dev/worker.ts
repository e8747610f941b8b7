import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CliError } from "../failure.ts";
import { assetsDirectory, isBuilt, ownPath } from "../paths.ts";
import { keepWranglerOffline, outputOf, runWrangler } from "../wrangler.ts";
import { loopback } from "./port.ts";

keepWranglerOffline();

// These would serve the whole database, and every request's URL, beside the Worker.
process.env.X_LOCAL_EXPLORER = "false";
process.env.X_LOCAL_OBSERVABILITY = "false";

// `dev.logLevel` does not reach the local queues, which would print a line for each batch.
process.env.WRANGLER_LOG ??= "error";

const wrangler = await import("wrangler");

export interface LocalWorker {
  url: string;
  fireCron(): Promise<void>;
  stop(): Promise<void>;
}

const configIn = (stateDir: string) => join(stateDir, "wrangler.json");

/**
 * Writes the local form of the deployed configuration, and migrates. The file lives with the state
 * so that wrangler's scratch files go there too, and never into an installed package.
 */
export async function prepareState(stateDir: string): Promise<void> {
  const { rawConfig } = wrangler.experimental_readRawConfig({ config: ownPath("wrangler.toml") });
  const { name, compatibility_date, compatibility_flags, assets, queues } = rawConfig;

  // No id of a deployed resource is carried over: an id would name another local database.
  const config = {
    name,
    compatibility_date,
    compatibility_flags,
    queues,
    main: ownPath(isBuilt ? "dist/worker/local.js" : "src/local/index.ts"),
    assets: { ...assets, directory: assetsDirectory },
    d1_databases: [{ binding: "DB", database_name: name, migrations_dir: ownPath("migrations") }],
    kv_namespaces: [{ binding: "KV" }],
    send_email: [{ name: "EMAIL" }],
  };

  writeFileSync(configIn(stateDir), JSON.stringify(config, null, 2));

  const place = ["--local", "--config", configIn(stateDir), "--persist-to", stateDir];

  outputOf(await runWrangler(["d1", "migrations", "apply", "DB", ...place]), "migrate");
}

export async function startWorker(
  stateDir: string,
  port: number,
  settings: Record<string, string>,
  onLog: (line: string) => void,
): Promise<LocalWorker> {
  const worker = await wrangler.unstable_startWorker({
    config: configIn(stateDir),
    build: isBuilt ? {} : { tsconfig: ownPath("tsconfig.json") },
    bindings: Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [name, { type: "secret_text", value }]),
    ),
    dev: {
      server: { hostname: loopback, port },
      persist: stateDir,
      remote: false,
      inspector: false,
      watch: false,
      logLevel: "error",
      structuredLogsHandler: ({ message }: { message: string }) => onLog(message),
    },
  });

  const url = (await worker.url).origin;
  const health = await fetch(`${url}/health`, { signal: AbortSignal.timeout(120_000) });

  if (!health.ok) {
    const { detail } = (await health.json()) as { detail: string };
    await worker.dispose();

    throw new CliError(detail);
  }

  return {
    url,
    stop: () => worker.dispose(),

    async fireCron() {
      const reply = await fetch(`${url}/cdn-cgi/local/scheduled`);
      const outcome = await reply.text();

      if (!reply.ok) throw new Error(outcome);
    },
  };
}
