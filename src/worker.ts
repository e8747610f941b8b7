import type { Hono } from "hono";
import { getPath } from "hono/utils/url";
import { createApp } from "./app.ts";
import type { Env, Job } from "./config/bindings.ts";
import type { Services } from "./core/batch/context.ts";
import type { AppEnv } from "./http/env.ts";
import type { Section } from "./http/section.ts";
import { lazy } from "./lazy.ts";
import type { MailProvider } from "./mail/provider.ts";
import { contextFor, runtimeSource } from "./runtime.ts";
import { sectionAt } from "./sections.ts";

/** What the local entry point adds. None of it is in the deployed bundle. */
interface LocalParts {
  routes: Hono<AppEnv>;
  mailbox(services: Services): MailProvider;
}

const consumer = lazy(() => import("./jobs/consume.ts"));
const cron = lazy(() => import("./jobs/sweep.ts"));

export function createWorker(local?: LocalParts): ExportedHandler<Env, Job> {
  const runtimeFor = runtimeSource(local?.mailbox);
  const apps = new Map<Section, Hono<AppEnv>>();

  return {
    async fetch(request, env, execution) {
      const section = await sectionAt(getPath(request));
      const app = apps.get(section) ?? createApp(runtimeFor, section, local?.routes);

      apps.set(section, app);

      return app.fetch(request, env, execution);
    },

    async queue(batch, env, execution) {
      const { consume } = await consumer();

      await consume(batch, await runtimeFor(env), execution);
    },

    async scheduled(_controller, env, execution) {
      const { sweep } = await cron();

      await sweep(contextFor(await runtimeFor(env), execution));
    },
  };
}
