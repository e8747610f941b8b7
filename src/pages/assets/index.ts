import { Hono } from "hono";
import { textColourOn } from "../../config/colour.ts";
import { sha256 } from "../../core/values/secrets.ts";
import type { AppEnv } from "../../http/env.ts";
import { type Brand, brandOf } from "../brand.ts";
import { baseStyles } from "./base-styles.ts";
import { componentStyles } from "./component-styles.ts";
import { inviteScript, inviteStyles } from "./invite.ts";
import { layoutStyles } from "./layout-styles.ts";
import { script } from "./script.ts";

const assets = {
  stylesheet: { path: "/assets/pages.css", type: "text/css", content: stylesheetFor },
  script: {
    path: "/assets/pages.js",
    type: "text/javascript",
    content: () => script + inviteScript,
  },
  icon: { path: "/assets/icon.svg", type: "image/svg+xml", content: iconFor },
};

export const assetRoutes = new Hono<AppEnv>();

for (const { path, type, content } of Object.values(assets)) {
  assetRoutes.get(path, (c) =>
    c.body(content(brandOf(c)), 200, {
      "Content-Type": `${type}; charset=utf-8`,
      "Cache-Control": "public, max-age=31536000, immutable",
    }),
  );
}

/** The addresses change with the content, so browsers can keep each for good. */
export async function assetLinks(brand: Brand): Promise<Record<keyof typeof assets, string>> {
  const contents = Object.values(assets).map(({ content }) => content(brand));
  const version = new URLSearchParams({ v: (await sha256(contents.join())).slice(0, 12) });

  return {
    stylesheet: `${assets.stylesheet.path}?${version}`,
    script: `${assets.script.path}?${version}`,
    icon: `${assets.icon.path}?${version}`,
  };
}

function stylesheetFor({ ACCENT_COLOR }: Brand): string {
  const accent = `:root { --accent: ${ACCENT_COLOR}; --on-accent: ${textColourOn(ACCENT_COLOR)}; }`;

  return accent + baseStyles + componentStyles + layoutStyles + inviteStyles;
}

function iconFor({ ACCENT_COLOR }: Brand): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<rect width="24" height="24" rx="6" fill="${ACCENT_COLOR}"/>
<path d="M8 18v-8a4 4 0 0 1 8 0v8M6 18h12" fill="none" stroke="${textColourOn(ACCENT_COLOR)}" stroke-width="2" stroke-linecap="round"/>
</svg>`;
}
