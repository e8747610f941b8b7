import { expect, test } from "vitest";
import { days, freshEmail, startApp, travel } from "../../../support/app.ts";
import {
  domains,
  freshDomain,
  publishEverywhere,
  vouchedDomain,
} from "../../../support/domains.ts";
import { sharedResolver } from "../../../support/loopback.ts";

const app = startApp({ SESSION_DAYS: "365" });

async function claimed(domain = freshDomain()) {
  const team = await app.createTeam();
  const { body } = await team.owner.post(domains, { domain, joining: "open" });
  const path = `${domains}/${body.id}`;

  return {
    ...body,
    team,
    verify: () => team.owner.post(`${path}/verify`),
    read: async () => (await team.owner.get(path)).body,
  };
}

test("takes its own record, whole or in pieces, and not another organization's", async () => {
  const ours = await claimed();
  const theirs = await claimed(ours.domain);
  const { value } = ours.record;

  await publishEverywhere("v=spf1 -all", `"${value.slice(0, 9)}" "${value.slice(9)}"`);

  expect([(await ours.verify()).body.verified, (await theirs.verify()).body.verified]).toEqual([
    true,
    false,
  ]);
  expect((await sharedResolver.received()).at(-1).query).toEqual({
    name: `_usher.${ours.domain}`,
    type: "TXT",
  });

  await publishEverywhere(theirs.record.value);

  expect((await theirs.verify()).body.verified).toBe(true);
});

test.each([[{ status: 500 }], [{ json: { Status: 2 } }], [{ json: "nonsense" }]])(
  "a resolver that answers %j is an outage",
  async (reply) => {
    await sharedResolver.replyWith(reply);

    expect((await (await claimed()).verify()).status).toBe(503);
  },
);

test.each(["gmail.com", "Yahoo.co.uk", "@outlook.de", "proton.me"])(
  "%s cannot be claimed, even by the app",
  async (domain) => {
    expect(
      (await (await app.createTeam()).backend.post(domains, { domain })).body.errors[0].pointer,
    ).toBe("/domain");
  },
);

test("a record that disappears closes the door after three days, and an outage does not", async () => {
  const { team, domain, record, verify, read } = await claimed();
  const vouched = await vouchedDomain(team);
  const colleague = await app.appUser(freshEmail("colleague", domain));

  async function sweepAfter(count) {
    travel(days(count));
    await app.sweep();

    return read();
  }

  await publishEverywhere(record.value);
  await verify();
  await sharedResolver.replyWith({ status: 502 });
  await sweepAfter(5);

  expect(await sweepAfter(5)).toMatchObject({ verified: true, missing_since: null });

  await publishEverywhere();
  await sweepAfter(1);
  await publishEverywhere(record.value);

  expect(await sweepAfter(1)).toMatchObject({ verified: true, missing_since: null });

  await sharedResolver.replyWith({ json: { Status: 3 } });
  await sweepAfter(1);

  expect(await sweepAfter(2)).toMatchObject({ verified: true, missing_since: expect.any(String) });
  expect((await sweepAfter(1)).verified).toBe(false);
  expect(await team.events("domain.unverified")).toHaveLength(1);
  expect((await colleague.post(`/v1/organizations/${team.id}/join`)).status).toBe(404);
  expect((await team.owner.get(`${domains}/${vouched.id}`)).body.verified).toBe(true);
});
