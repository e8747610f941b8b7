import { env } from "cloudflare:workers";
import { expect } from "vitest";

/** Every organization's events, since a refusal must change nothing anywhere. */
const eventCount = () => env.DB.prepare("select count(*) as count from events").first("count");

export async function expectRefusals(status, attempts) {
  const before = await eventCount();

  for (const [who, attempt] of Object.entries(attempts)) {
    const reply = await attempt();

    expect(reply.status, `${who}: ${reply.text}`).toBe(status);
    if (!who.startsWith("the app")) expectLimitHeaders(reply);
  }

  expect(await eventCount()).toBe(before);
}

export function expectSuccess(reply) {
  expect(reply.status, reply.text).toBeLessThan(300);
  expectLimitHeaders(reply);

  return reply;
}

/** An app key has no limit. */
export function expectSuccessForApp({ status, text, headers }) {
  expect(status, text).toBeLessThan(300);
  expect(headers.has("X-RateLimit-Limit")).toBe(false);
}

function expectLimitHeaders({ headers }) {
  for (const name of ["Limit", "Remaining", "Reset"]) {
    expect(headers.get(`X-RateLimit-${name}`), name).toMatch(/^\d+$/);
  }
}

/** What a list shows of a record that `shows` made: its id, or in a CSV its address. */
export const traceOf = ({ id, user_id, email }, { headers }) =>
  headers.get("Content-Type").includes("csv") ? email : (id ?? user_id);
