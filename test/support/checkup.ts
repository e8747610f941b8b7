import { expect } from "vitest";

/** Runs a checkup, and gives its checks by name. `troubled` names those that warned or failed. */
export async function checkup(host, body = {}) {
  const reply = await host.backend.post("/v1/checkups", body);
  expect(reply.status, reply.text).toBe(200);

  const { healthy, checks } = reply.body;
  const troubled = checks.filter(({ status }) => status === "warning" || status === "failed");

  expect(healthy).toBe(!checks.some(({ status }) => status === "failed"));
  for (const { name, advice } of troubled) expect(advice, name).toMatch(/\w/);

  return {
    ...Object.fromEntries(checks.map((check) => [check.name, check])),
    troubled: Object.fromEntries(troubled.map(({ name, status }) => [name, status])),
  };
}
