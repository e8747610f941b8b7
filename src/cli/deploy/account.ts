import { type Outcome, outputOf, type Wrangler } from "../wrangler.ts";

// Only wrangler's own word that a thing is absent counts. Any other failure stops the deploy, since
// a lost connection taken for a new Worker would replace its SECRET_KEYS.
const saysAbsent = ({ ok, stderr }: Outcome, pattern: RegExp) => !ok && pattern.test(stderr);

export async function listSecrets(wrangler: Wrangler): Promise<string[]> {
  const outcome = await wrangler(["secret", "list", "--format", "json"]);
  if (saysAbsent(outcome, /Worker "[^"]+".* not found\./)) return [];

  return namesIn(outputOf(outcome, "list the Worker's secrets"));
}

export async function ensureDatabase(wrangler: Wrangler, name: string): Promise<void> {
  const names = namesIn(outputOf(await wrangler(["d1", "list", "--json"]), "list the databases"));
  if (names.includes(name)) return;

  const outcome = await wrangler(["d1", "create", name, "--update-config=false"]);
  outputOf(outcome, `create the database ${name}`);
  console.log(`Created the database ${name}.`);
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

/** wrangler can print a notice, such as of a proxy, ahead of the JSON. */
function namesIn(output: string): string[] {
  const list: { name: string }[] = JSON.parse(output.slice(output.search(/^\[/m)));

  return list.map(({ name }) => name);
}
