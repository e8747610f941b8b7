import { createRouter, type Router } from "../dialect.ts";

/**
 * Joins a dialect's routers. `segments` replaces path segments, in Hono's syntax, with ones that
 * match less. The router itself then tells apart routes that look alike, before any middleware
 * runs and when it works out a 405, while the document keeps its plain `{parameter}` paths.
 */
export function joinRouters(parts: Router[], segments: Record<string, string>): Router {
  const router = createRouter();

  for (const part of parts) {
    for (const definition of part.openAPIRegistry.definitions) {
      if (definition.type === "route") router.openAPIRegistry.registerPath(definition.route);
    }

    for (const { method, path, handler } of part.routes) {
      const narrowed = path.split("/").map((segment) => segments[segment] ?? segment);

      router.on(method, narrowed.join("/"), handler);
    }
  }

  return router;
}
