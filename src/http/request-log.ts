import { matchedRoutes } from "hono/route";
import { type Log, log } from "../log/index.ts";
import type { Exchange } from "./env.ts";

// Workers Logs attaches the request's URL to every line. So a URL is taken to hold a token or an
// address unless each of its parts is known not to.

const anyId = /^[a-z]+_[0-9a-z]{26}(:[a-z]+)?$/;
const takesName = /^:(slug|provider)$/;
const plainName = /^[a-z0-9]{1,31}(-[a-z0-9]{0,31})*$/;
const plainValue = /^[\w.:+ -]{0,31}$/;

const harmlessParameters = new Set([
  "after",
  "again",
  "all",
  "created.after",
  "created.before",
  "delivery.status",
  "dry_run",
  "include_revoked",
  "lang",
  "limit",
  "organization_id",
  "page_size",
  "role",
  "sender_id",
  "status",
  "type",
  "v",
]);

/** The pattern of the route that the request matches, such as `/v1/api-keys/:id`. */
export function routePatternOf(c: Exchange): string | undefined {
  return matchedRoutes(c).findLast(({ method }) => method !== "ALL")?.path;
}

/** Where a line would leak the URL, warnings and errors go by queue, and its consumer writes them. */
export function requestLog(c: Exchange): Log {
  if (hasHarmlessUrl(c)) return log;

  return (...line) => {
    if (line[0] !== "info") c.executionCtx.waitUntil(relay(c, line));
  };
}

async function relay(c: Exchange, line: Parameters<Log>): Promise<void> {
  try {
    await c.env.WEBHOOK_QUEUE.sendBatch([{ body: { line } }]);
  } catch {
    // There is nowhere left to say so.
  }
}

function hasHarmlessUrl(c: Exchange): boolean {
  const { pathname, searchParams } = new URL(c.req.url);

  // A parameter's own pattern can hold slashes.
  const expected = routePatternOf(c)
    ?.replace(/\{.*?\}(?=\/|$)/g, "")
    .split("/");

  const isHarmless = (segment: string, index: number) =>
    segment === expected?.[index] ||
    anyId.test(segment) ||
    segment === "me" ||
    (takesName.test(expected?.[index] ?? "") && plainName.test(segment));

  return (
    pathname.split("/").every(isHarmless) &&
    [...searchParams].every(
      ([name, value]) => harmlessParameters.has(name) && plainValue.test(value),
    )
  );
}
