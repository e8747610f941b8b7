import { Hono } from "hono";
import { html } from "hono/html";
import type { AppEnv } from "../http/env.ts";
import type { Dialect } from "./dialect.ts";
import { documentFor } from "./document.ts";

const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

const assets = {
  "swagger-ui.css": "text/css",
  "swagger-ui-bundle.js": "text/javascript",
  "swagger-ui-standalone-preset.js": "text/javascript",
};

const page = html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>API reference</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/docs/swagger-ui.css">
  </head>
  <body style="margin: 0">
    <div id="reference"></div>
    <script src="/docs/swagger-ui-bundle.js"></script>
    <script src="/docs/swagger-ui-standalone-preset.js"></script>
    <script src="/docs/start.js"></script>
  </body>
</html>`;

/** Each dialect's OpenAPI document, and one interactive reference over them all. */
export function docsRoutes(dialects: Dialect[]): Hono<AppEnv> {
  const app = new Hono<AppEnv>();
  const urls = dialects.map(({ title, documentPath }) => ({ name: title, url: documentPath }));

  // By default Swagger UI would show the document to a validator on another host.
  const start = `SwaggerUIBundle({
  dom_id: "#reference",
  urls: ${JSON.stringify(urls)},
  presets: [SwaggerUIBundle.presets.apis, SwaggerUIStandalonePreset],
  layout: "StandaloneLayout",
  deepLinking: true,
  operationsSorter: "alpha",
  validatorUrl: null,
});`;

  for (const dialect of dialects) {
    let document: string | undefined;

    app.get(dialect.documentPath, (c) => {
      document ??= JSON.stringify(documentFor(dialect));

      return c.body(document, 200, { "Content-Type": "application/json" });
    });
  }

  for (const [file, type] of Object.entries(assets)) {
    app.get(`/docs/${file}`, async (c) => {
      const asset = await c.env.ASSETS.fetch(new URL(`/${file}`, c.req.url));
      if (!asset.ok || !asset.body) return c.notFound();

      return c.body(asset.body, 200, {
        "Content-Type": `${type}; charset=utf-8`,
        "Cache-Control": "public, max-age=3600",
      });
    });
  }

  app.get("/docs/start.js", (c) => c.body(start, 200, { "Content-Type": "text/javascript" }));
  app.get("/docs", (c) => c.html(page, 200, { "Content-Security-Policy": policy }));

  return app;
}
