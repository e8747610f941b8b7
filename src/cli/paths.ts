import { join, relative, sep } from "node:path";

/** Both src/cli and its build, dist/cli, are two folders down. */
export function ownPath(...parts: string[]): string {
  return join(import.meta.dirname, "..", "..", ...parts);
}

/** What the build makes for the assets binding. */
export const assetsDirectory = ownPath("dist/assets");

/** As a configuration file in this folder would name it. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** Whether this is the package's build, and not a checkout's source. */
export const isBuilt = import.meta.filename.endsWith(".js");

export const doctorCommand = isBuilt ? "npx usher doctor" : "npm run doctor --";

export const startCommand = isBuilt ? "npx usher dev" : "npm start";
