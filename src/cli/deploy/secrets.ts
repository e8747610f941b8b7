import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSettings } from "../../config/read.ts";
import { settingsSchema } from "../../config/settings.ts";
import { keptSecretKey } from "../settings.ts";
import { withPrivateFolder } from "../temporary.ts";

/** For a Worker that has none. Cloudflare never shows a secret again, and rotation needs the old one. */
export function firstSecretKeys(keyFile: string, env: NodeJS.ProcessEnv): string {
  const SECRET_KEYS = env.SECRET_KEYS || keptSecretKey(keyFile);

  readSettings(settingsSchema.pick({ SECRET_KEYS: true }), { SECRET_KEYS });

  if (!env.SECRET_KEYS)
    console.log(
      `SECRET_KEYS is in ${keyFile}. Move it to your password manager after this deploy.`,
    );

  return SECRET_KEYS;
}

/** Secrets travel in a private file, because other users of a machine can read a command line. */
export function withSecretsFile<Result>(
  secrets: Record<string, string>,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  return withPrivateFolder((folder) => {
    const path = join(folder, "secrets.json");
    writeFileSync(path, JSON.stringify(secrets), { mode: 0o600 });

    return use(path);
  });
}
