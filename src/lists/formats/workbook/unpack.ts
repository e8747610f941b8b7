import { UsherError } from "../../../core/values/errors.ts";
import { tooMuch, unreadable } from "../../refusals.ts";

type Zip = typeof import("./zip.ts");

/** Each part's bytes in pieces, by its path in lower case. */
export type Parts = Map<string, Uint8Array[]>;

const maxUnpackedMegabytes = 16;
const maxUnpackedBytes = maxUnpackedMegabytes * 1024 * 1024;
const maxEntries = 2000;

// Deflate packs at most 1,032 to one, so one step cannot go far past the limit.
const step = 2048;

// Pictures, styles and pivot caches are never unpacked.
const wantedPart = /^xl\/(_rels\/|worksheets\/(_rels\/)?)?(?!styles|calcchain)[^/]+\.(xml|rels)$/;

const pathOf = (name: string) => name.toLowerCase().replaceAll("\\", "/").replace(/^\//, "");

export function damaged(): UsherError {
  return unreadable("This workbook is damaged or cut short. Save it again, or as CSV.");
}

export async function unpack(bytes: Uint8Array): Promise<Parts> {
  const zip = await import("./zip.ts");

  try {
    checkDeclaredSizes(zip, bytes);

    return inflate(zip, bytes);
  } catch (error) {
    throw error instanceof UsherError ? error : damaged();
  }
}

/** From the archive's directory, with nothing unpacked. */
function checkDeclaredSizes({ unzipSync }: Zip, bytes: Uint8Array): void {
  const count = counter();

  unzipSync(bytes, {
    filter({ name, originalSize }) {
      count({ entries: 1, bytes: wantedPart.test(pathOf(name)) ? originalSize : 0 });

      return false;
    },
  });
}

/** The directory may lie, so what comes out is counted too. */
function inflate({ Unzip, UnzipInflate }: Zip, bytes: Uint8Array): Parts {
  const parts: Parts = new Map();
  const count = counter();

  const archive = new Unzip((file) => {
    const path = pathOf(file.name);
    const pieces: Uint8Array[] = [];

    count({ entries: 1 });
    if (!wantedPart.test(path)) return;

    file.ondata = (error, piece) => {
      if (error) throw error;

      count({ bytes: piece.length });
      pieces.push(piece);
    };

    parts.set(path, pieces);
    file.start();
  });

  archive.register(UnzipInflate);

  for (let start = 0; start < bytes.length; start += step)
    archive.push(bytes.subarray(start, start + step), start + step >= bytes.length);

  return parts;
}

function counter() {
  const total = { entries: 0, bytes: 0 };

  return ({ entries = 0, bytes = 0 }) => {
    total.entries += entries;
    total.bytes += bytes;

    if (total.entries > maxEntries || total.bytes > maxUnpackedBytes) {
      throw tooMuch(
        `This workbook unpacks to more than ${maxUnpackedMegabytes} MB or ${maxEntries} parts. Save the one sheet as CSV.`,
      );
    }
  };
}
