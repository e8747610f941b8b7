import { describe, expect, test } from "vitest";
import { days, startApp, times, travel } from "../../../support/app.ts";
import { accept } from "../../../support/invitations.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("lists", () => {
  test("metrics count by status, with the rate and the median wait, over a range", async () => {
    const team = await app.createTeam();
    const people = await times(3, () => app.signIn());
    const metrics = async (query = "") => (await team.owner.get(`${path}/metrics?${query}`)).body;

    expect(await metrics()).toMatchObject({
      total: 0,
      acceptance_rate: null,
      median_seconds_to_accept: null,
    });

    travel(0);
    const sent = await times(3, (index) => team.invite(people[index].email));
    await team.invite();

    for (const [index, [wait, median]] of [
      [10, 10],
      [20, 20],
      [100, 30],
    ].entries()) {
      travel(wait * 1000);
      await accept(people[index], sent[index]);
      expect((await metrics()).median_seconds_to_accept).toBe(median);
    }

    travel(days(7));
    const late = await team.invite();

    expect(await metrics()).toMatchObject({
      total: 5,
      counts: { accepted: 3, expired: 1, pending: 1, declined: 0, revoked: 0 },
      acceptance_rate: 0.6,
      days: [
        { sent: 4, accepted: 3 },
        { sent: 1, accepted: 0 },
      ],
    });

    expect(await metrics(`created.after=${late.created_at}`)).toMatchObject({
      total: 1,
      acceptance_rate: 0,
    });
  });
});
