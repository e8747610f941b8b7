import { docsRoutes } from "../docs.ts";
import { dialects } from "../index.ts";
import { sectionOf } from "../section.ts";
export const section = sectionOf(dialects, [docsRoutes(dialects)]);
