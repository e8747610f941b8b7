import { html, raw } from "hono/html";
import { textColourOn } from "../../config/colour.ts";

export interface Look {
  productName: string;
  accent: string;
  icon: string;
}

export interface Source {
  title: string;
  slug: string;
  url: string;
}

/** Scalar writes its styles into the page. */
export const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Each of these would call, or lead to, one of Scalar's own services. */
const selfContained = {
  withDefaultFonts: false,
  telemetry: false,
  proxyUrl: "",
  agent: { disabled: true },
  mcp: { disabled: true },
  hideClientButton: true,
  showDeveloperTools: "never",
};

const presentation = {
  showOperationId: true,
  defaultHttpClient: { targetKey: "shell", clientKey: "curl" },
  authentication: { preferredSecurityScheme: "bearer" },
  documentDownloadType: "direct",
  orderSchemaPropertiesBy: "preserve",
  hideModels: true,
};

export function startScript(sources: Source[]): string {
  return `// Otherwise Scalar's copy of zod tries eval, which the page's policy forbids.
globalThis.__zod_globalConfig = { jitless: true };

addEventListener("DOMContentLoaded", () => {
  Scalar.createApiReference("#reference", {
    ...${JSON.stringify({ ...selfContained, ...presentation, sources })},

    // The document's order is the router's, which puts special cases first.
    operationsSorter: (first, second) => first.path.localeCompare(second.path),
  });

  document.querySelector("#plain").remove();
});
`;
}

const styles = (accent: string) => `
body { margin: 0; }
#plain { padding: 1rem 2rem; font: 1rem/1.5 system-ui, sans-serif; }

/* A webhook goes to another origin, which this page may not call. */
[id*="/webhook/"] .show-api-client-button { display: none !important; }

:root {
  --scalar-font: Inter, system-ui, -apple-system, "Segoe UI", sans-serif;
  --scalar-font-code: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace;
}

.light-mode { --scalar-color-accent: ${accent}; }
.dark-mode { --scalar-color-accent: color-mix(in oklab, ${accent} 65%, white); }

.light-mode, .dark-mode {
  --scalar-background-accent: color-mix(in srgb, ${accent} 12%, transparent);
  --scalar-link-color: var(--scalar-color-accent);
  --scalar-sidebar-color-active: var(--scalar-color-accent);
  --scalar-sidebar-item-active-background: var(--scalar-background-accent);
  --scalar-button-1: ${accent};
  --scalar-button-1-hover: color-mix(in oklab, ${accent} 88%, black);
  --scalar-button-1-color: ${textColourOn(accent)};
}
`;

/** Its plain part shows until the script has run, and stays if the script cannot. */
export function referencePage({ productName, accent, icon }: Look, sources: Source[]) {
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>API reference · ${productName}</title>
    <link rel="icon" href="${icon}">
    <link rel="license" href="/docs/licenses.txt">
    <style>${raw(styles(accent))}</style>
    <script defer src="/docs/start.js"></script>
    <script defer src="/docs/scalar.js"></script>
  </head>
  <body>
    <main id="plain">
      <h1>${productName} API reference</h1>
      <p>The OpenAPI documents:</p>
      <ul>${sources.map(({ title, url }) => html`<li><a href="${url}">${title}</a></li>`)}</ul>
    </main>
    <div id="reference"></div>
  </body>
</html>`;
}
