import { Hono } from "hono";
import { etag } from "hono/etag";
import type { AppEnv, Exchange } from "../http/env.ts";
import { assetLinks } from "../pages/assets/index.ts";
import type { Dialect } from "./dialect.ts";
import { documentFor, titleOf } from "./document.ts";
import { policy, referencePage, type Source, startScript } from "./reference/page.ts";

/** The build writes these to dist/assets. */
const assets = { "scalar.js": "text/javascript", "licenses.txt": "text/plain" };

/** Each dialect's OpenAPI document, and one interactive reference over them all. */
export function docsRoutes(dialects: Dialect[]): Hono<AppEnv> {
  const app = new Hono<AppEnv>();

  // A slug is part of each link into the page, so it does not follow the product's name.
  const sourcesFor = (c: Exchange): Source[] =>
    dialects.map((dialect) => ({
      title: titleOf(dialect, c.var.context.settings.PRODUCT_NAME),
      slug: /^\/openapi\/(.+)\.json$/.exec(dialect.documentPath)?.[1] ?? "v1",
      url: dialect.documentPath,
    }));

  for (const dialect of dialects) {
    const built = new WeakMap<object, string>();

    app.get(dialect.documentPath, (c) => {
      const { settings } = c.var.context;
      const document = built.get(settings) ?? JSON.stringify(documentFor(dialect, settings));

      built.set(settings, document);

      return c.body(document, 200, { "Content-Type": "application/json" });
    });
  }

  for (const [file, type] of Object.entries(assets)) {
    app.get(`/docs/${file}`, etag(), async (c) => {
      const asset = await c.env.ASSETS.fetch(new URL(`/${file}`, c.req.url));
      if (!asset.ok || !asset.body) return c.notFound();

      c.header("ETag", asset.headers.get("ETag") ?? undefined);

      return c.body(asset.body, 200, {
        "Content-Type": `${type}; charset=utf-8`,
        "Cache-Control": "public, max-age=3600",
      });
    });
  }

  app.get("/docs/start.js", (c) =>
    c.body(startScript(sourcesFor(c)), 200, { "Content-Type": "text/javascript; charset=utf-8" }),
  );

  app.get("/docs", async (c) => {
    const { settings } = c.var.context;
    const { icon } = await assetLinks(settings);
    const look = { productName: settings.PRODUCT_NAME, accent: settings.ACCENT_COLOR, icon };

    return c.html(referencePage(look, sourcesFor(c)), 200, { "Content-Security-Policy": policy });
  });

  return app;
}
