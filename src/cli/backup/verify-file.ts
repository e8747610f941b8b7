import { createHash } from "node:crypto";
import { open } from "node:fs/promises";
import { parseJson } from "../../core/values/json.ts";
import { CliError } from "../failure.ts";
import { markedEncoding } from "../text-file.ts";
import { endSchema, formatVersion, type Header, headerSchema, signature } from "./format.ts";
import { LineTooLong, linesOf } from "./lines.ts";

const useTheOriginal = "Use the file as `usher backup` wrote it, and copy it as binary";

const otherKinds: [start: RegExp, kind: string][] = [
  [/^SQLite format 3/, "it is an SQLite database"],
  [/^(PRAGMA|CREATE|INSERT|BEGIN) /i, "it is SQL, such as `wrangler d1 export` writes"],
  [/^(PK\cC\cD|.\x8b|\(\xb5\/\xfd)/, "it is compressed, so unpack it first"],
];

/** Reads all of the file, and gives its header only if no byte has changed since it was written. */
export async function verifyBackup(path: string): Promise<Header> {
  const refusal = (fault: string) => new CliError(`${path} ${fault}.`);

  const fault = faultAtStart(await readStart(path));
  if (fault) throw refusal(fault);

  const { first, last, sha256 } = await scan(path);
  const version = Number.parseInt(first.slice(signature.length), 10);

  if (version > formatVersion) throw refusal("was made by a newer Usher. Upgrade this one first");
  if (first.includes("\r")) throw refusal(`had its line ends changed. ${useTheOriginal}`);

  const end = endSchema.safeParse(parseJson(last));
  const header = headerSchema.safeParse(parseJson(first));

  if (!end.success)
    throw refusal("does not end with its checksum: it was cut short, or its end was changed");

  if (end.data.sha256 !== sha256 || !header.success)
    throw refusal(`does not match its checksum: it was edited or damaged. ${useTheOriginal}`);

  return header.data;
}

async function readStart(path: string): Promise<Buffer> {
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(256)).finally(() => file.close());

    return buffer.subarray(0, bytesRead);
  } catch (error) {
    throw new CliError(`${path} cannot be read. ${(error as Error).message}`);
  }
}

function faultAtStart(start: Buffer): string | undefined {
  if (start.length === 0) return "is empty";
  if (signature.startsWith(start.toString("latin1", 0, signature.length))) return undefined;

  const text = new TextDecoder(markedEncoding(start)).decode(start);

  if (text.replace(/[\0\ufeff]/g, "").startsWith(signature))
    return `was saved again in another encoding, or with a byte order mark. ${useTheOriginal}`;

  if (text.includes("usher_backup")) return `was edited or reformatted. ${useTheOriginal}`;

  const kind = otherKinds.find(([pattern]) => pattern.test(start.toString("latin1")))?.[1];

  return `is not a file that \`usher backup\` wrote${kind ? `: ${kind}` : ""}`;
}

/** The first and last lines, and the hash of everything before the last. */
async function scan(path: string): Promise<{ first: string; last: string; sha256: string }> {
  const hash = createHash("sha256");
  let first: Buffer | undefined;
  let last: Buffer = Buffer.alloc(0);

  try {
    for await (const line of linesOf(path)) {
      hash.update(last);
      first ??= line;
      last = line;
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;

    throw new CliError(`${path} has a line that is longer than any row. ${useTheOriginal}.`);
  }

  return { first: String(first), last: String(last), sha256: hash.digest("hex") };
}
