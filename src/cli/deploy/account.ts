import { z } from "zod";
import { listIn, type Outcome, outputOf, type Wrangler } from "../wrangler.ts";

// Only wrangler's own word that a thing is absent counts. Any other failure stops the deploy, since
// a lost connection taken for a new Worker would replace its SECRET_KEYS.
const saysAbsent = ({ ok, stderr }: Outcome, pattern: RegExp) => !ok && pattern.test(stderr);

export async function listSecrets(wrangler: Wrangler): Promise<string[]> {
  const outcome = await wrangler(["secret", "list", "--format", "json"]);
  if (saysAbsent(outcome, /Worker "[^"]+".* not found\./)) return [];

  return namesIn(outcome, "list the Worker's secrets");
}

export async function hasDatabase(wrangler: Wrangler, name: string): Promise<boolean> {
  return namesIn(await wrangler(["d1", "list", "--json"]), "list the databases").includes(name);
}

export async function ensureDatabase(wrangler: Wrangler, name: string): Promise<void> {
  if (await hasDatabase(wrangler, name)) return;

  const outcome = await wrangler(["d1", "create", name, "--update-config=false"]);
  outputOf(outcome, `create the database ${name}`);
  console.log(`Created the database ${name}.`);
}

export async function migrateDatabase(wrangler: Wrangler): Promise<string> {
  return outputOf(await wrangler(["d1", "migrations", "apply", "DB", "--remote"]), "migrate");
}

export async function ensureQueue(wrangler: Wrangler, name: string): Promise<void> {
  const info = await wrangler(["queues", "info", name]);

  if (!saysAbsent(info, /Queue "[^"]+" does not exist\./)) {
    outputOf(info, `look up the queue ${name}`);
    return;
  }

  outputOf(await wrangler(["queues", "create", name]), `create the queue ${name}`);
  console.log(`Created the queue ${name}.`);
}

function namesIn(outcome: Outcome, task: string): string[] {
  return listIn(outcome, z.object({ name: z.string() }), task).map(({ name }) => name);
}
