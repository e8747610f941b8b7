import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readSettings } from "../../config/read.ts";
import { settingsSchema } from "../../config/settings.ts";
import { keptSecret, type SecretName } from "../settings.ts";
import { withPrivateFolder } from "../temporary.ts";
import type { Project } from "./project.ts";

/** The secrets that the Worker lacks. One that it has is never replaced. */
export function missingSecrets(
  present: string[],
  { keyFiles }: Project,
  env: NodeJS.ProcessEnv,
): Record<string, string> {
  const isFirstDeploy = !present.includes("SECRET_KEYS");

  // A running deployment gains so powerful a key only when it is given one.
  const wantsAppKey = !present.includes("APP_KEYS") && (isFirstDeploy || env.APP_KEYS);

  return {
    ...(isFirstDeploy && { SECRET_KEYS: firstSecret("SECRET_KEYS", keyFiles, env) }),
    ...(wantsAppKey && { APP_KEYS: firstSecret("APP_KEYS", keyFiles, env) }),
  };
}

/** Cloudflare never shows a secret again, so one that is made here is left in a file. */
function firstSecret(name: SecretName, files: Project["keyFiles"], env: NodeJS.ProcessEnv): string {
  const value = env[name] || keptSecret(name, files[name]);

  readSettings(z.object({ [name]: settingsSchema.shape[name] }), { [name]: value });

  if (!env[name])
    console.log(
      `${name} is in ${files[name]}. Move it to your password manager after this deploy.`,
    );

  return value;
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
