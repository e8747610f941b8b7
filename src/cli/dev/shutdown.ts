import { second } from "../../core/values/time.ts";

/** Being asked to stop is no failure. wrangler ends workerd as this process exits. */
export function exitWhenAsked(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(0));

  if (!process.env.npm_lifecycle_event) return;

  // npm and npx pass a signal to the shell between us, and some shells die without passing it on.
  const parent = process.ppid;

  setInterval(() => {
    if (process.ppid !== parent) process.exit(0);
  }, second / 4).unref();
}
