import { errorResponse } from "../api/dialect.ts";
import { problems } from "../api/v1/problem.ts";
import type { Section } from "../http/section.ts";
import { errorPage } from "./failure.tsx";
import { expectsPage, pages } from "./index.ts";
export const section: Section = {
  routes: pages,
  tellFailure: (c, error) =>
    expectsPage(c) ? errorPage(c, error) : errorResponse(c, problems, error),
};
