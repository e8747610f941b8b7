import type { Section } from "./http/section.ts";
import { lazy } from "./lazy.ts";

// Building routes and schemas is most of a start-up. So a section is loaded by its first request,
// and an isolate that only checks memberships never builds a page or a document.

const sections: [paths: RegExp, load: () => Promise<{ section: Section }>][] = [
  [/^\/(v1(\/|$)|health$|\.well-known\/jwks\.json$)/, lazy(() => import("./api/v1/section.ts"))],
  [/^\/(v1beta|api)(\/|$)/, lazy(() => import("./api/compat/section.ts"))],
  [/^\/scim(\/|$)/, lazy(() => import("./api/scim/section.ts"))],
  [/^\/(docs|openapi)(\/|\.json$|$)/, lazy(() => import("./api/reference/section.ts"))],
];

const pages = lazy(() => import("./pages/section.ts"));

export async function sectionAt(path: string): Promise<Section> {
  const load = sections.find(([paths]) => paths.test(path))?.[1] ?? pages;

  return (await load()).section;
}
