import type { Hono } from "hono";
import { createApp } from "./app.ts";
import type { Env, Job } from "./config/bindings.ts";
import type { Services } from "./core/batch/context.ts";
import type { AppEnv } from "./http/env.ts";
import { consume } from "./jobs/consume.ts";
import { sweep } from "./jobs/sweep.ts";
import type { MailProvider } from "./mail/provider.ts";
import { contextFor, runtimeSource } from "./runtime.ts";

/** What the local entry point adds. None of it is in the deployed bundle. */
interface LocalParts {
  routes: Hono<AppEnv>;
  mailbox(services: Services): MailProvider;
}

export function createWorker(local?: LocalParts): ExportedHandler<Env, Job> {
  const runtimeFor = runtimeSource(local?.mailbox);
  const app = createApp(runtimeFor, local?.routes);

  return {
    fetch: app.fetch,

    async queue(batch, env, execution) {
      await consume(batch, await runtimeFor(env), execution);
    },

    async scheduled(_controller, env, execution) {
      await sweep(contextFor(await runtimeFor(env), execution));
    },
  };
}
