import { expect } from "vitest";
import { sharedResolver } from "./loopback.ts";

export const domains = "/v1/organization/domains";

export const freshDomain = () => `${crypto.randomUUID().slice(0, 8)}.example`;

/** A domain of the team's that the app has vouched for. */
export async function vouchedDomain(team, terms = {}) {
  const { body } = await team.owner.post(domains, {
    domain: freshDomain(),
    joining: "open",
    ...terms,
  });

  expect((await team.backend.post(`${domains}/${body.id}/verify`)).body.verified).toBe(true);

  return body;
}

/** The tests' resolver then gives these TXT records for every name. */
export function publishEverywhere(...texts) {
  return sharedResolver.replyWith({
    json: { Status: 0, Answer: texts.map((data) => ({ type: 16, data })) },
  });
}
