import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { CliError } from "../failure.ts";
import { ownPath } from "../paths.ts";
import type { SecretName } from "../settings.ts";
import { defaultMigrationsTable } from "../wrangler.ts";

/** What the commands need to know of wrangler.toml. */
export interface Project {
  name: string;
  vars: Record<string, unknown>;
  bindings: string[];
  queues: string[];
  databaseName: string;
  migrationsTable: string;

  /** One that is named by its id exists already. */
  databaseToEnsure: string | undefined;

  /** Where the first deploy leaves its copy of each secret. */
  keyFiles: Record<SecretName, string>;
}

/** wrangler's own type for this comes from a package that it does not install. */
interface Config {
  name?: string;
  vars: Record<string, unknown>;
  assets?: { binding?: string };
  d1_databases: {
    binding: string;
    database_name?: string;
    database_id?: string;
    migrations_table?: string;
  }[];
  kv_namespaces: { binding: string }[];
  send_email: { name: string }[];
  queues: {
    producers?: { binding: string; queue: string }[];
    consumers?: { queue: string; dead_letter_queue?: string }[];
  };
}

export async function readProject(path: string): Promise<Project> {
  if (!existsSync(path)) throw new CliError(`There is no ${path} here. \`usher init\` writes one.`);

  const config = await readConfig(path);
  const bindings = bindingsIn(config);

  // After an upgrade, the package's own file may have a binding that the project's lacks.
  const needed = bindingsIn(await readConfig(ownPath("wrangler.toml"), ""));
  const missing = needed.filter((name) => !bindings.includes(name));
  const refusal = (fault: string) => new CliError(`Bad configuration. ${path} ${fault}.`);

  if (!config.name) throw refusal("needs a name");
  if (missing.length > 0) throw refusal(`lacks these bindings: ${missing.join(", ")}`);

  const database = config.d1_databases.find(({ binding }) => binding === "DB");
  const { producers = [], consumers = [] } = config.queues;
  const deadLetters = consumers.flatMap((consumer) => consumer.dead_letter_queue ?? []);
  const queues = [...producers, ...consumers].map(({ queue }) => queue);

  if (!database?.database_name) throw refusal("needs a database_name for DB");
  if (deadLetters.some((name) => !name.endsWith("-dead-letters")))
    throw refusal("has a dead_letter_queue whose name does not end in -dead-letters");

  return {
    name: config.name,
    vars: config.vars,
    bindings,
    queues: [...new Set([...queues, ...deadLetters])],
    databaseName: database.database_name,
    migrationsTable: database.migrations_table ?? defaultMigrationsTable,
    databaseToEnsure: database.database_id ? undefined : database.database_name,
    keyFiles: {
      SECRET_KEYS: join(dirname(path), `${config.name}.secret-keys`),

      // With the same ending, which a project's .gitignore already lists.
      APP_KEYS: join(dirname(path), `${config.name}.app.secret-keys`),
    },
  };
}

async function readConfig(path: string, env?: string): Promise<Config> {
  const { unstable_readConfig } = await import("wrangler");

  try {
    return unstable_readConfig({ config: path, env }, { hideWarnings: true });
  } catch (error) {
    const { message, location } = error as Error & { location?: { line: number } };

    throw new CliError(`${path}${location ? `:${location.line}` : ""} cannot be read. ${message}`);
  }
}

function bindingsIn({ assets, d1_databases, kv_namespaces, queues, send_email }: Config): string[] {
  return [assets, ...d1_databases, ...kv_namespaces, ...(queues.producers ?? [])]
    .flatMap((resource) => resource?.binding ?? [])
    .concat(send_email.map(({ name }) => name));
}
