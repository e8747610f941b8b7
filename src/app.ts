import { Hono } from "hono";
import { UsherError } from "./core/values/errors.ts";
import type { AppEnv } from "./http/env.ts";
import { explainFailure } from "./http/failure.ts";
import { observe, provideContext } from "./http/request.ts";
import type { Section } from "./http/section.ts";
import type { RuntimeSource } from "./runtime.ts";

const methods = ["GET", "POST", "PUT", "PATCH", "DELETE"];

export function createApp(
  runtimeFor: RuntimeSource,
  section: Section,
  extraRoutes?: Hono<AppEnv>,
): Hono<AppEnv> {
  const app = new Hono<AppEnv>({ getPath: section.routes.getPath });

  app.use(observe, provideContext(runtimeFor));

  if (extraRoutes) app.route("/", extraRoutes);

  app.route("/", section.routes);

  app.notFound((c) => {
    const allowed = methods.filter((method) =>
      app.router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method),
    );

    if (allowed.length === 0 || allowed.includes(c.req.method))
      throw new UsherError("not_found", "There is no such route.");

    c.header("Allow", allowed.join(", "));
    throw new UsherError(
      "method_not_allowed",
      `This route takes ${allowed.join(", ")}, not ${c.req.method}.`,
    );
  });

  app.onError((thrown, c) => section.tellFailure(c, explainFailure(c, thrown)));

  return app;
}
