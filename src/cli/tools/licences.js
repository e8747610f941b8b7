import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences and notices of these installed packages, as one text. */
export function licencesOf(names) {
  const texts = [...names].sort().flatMap((name) => {
    const folder = join("node_modules", name);
    const files = existsSync(folder) ? readdirSync(folder) : [];

    return files
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => `${name}\n\n${readFileSync(join(folder, file), "utf8")}`);
  });

  return texts.join("\n\n---\n\n");
}
