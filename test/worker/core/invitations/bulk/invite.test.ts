import { describe, expect, test } from "vitest";
import {
  freshEmail,
  heldQueue,
  meteredDatabase,
  startApp,
  times,
} from "../../../../support/app.ts";
import { bulk, rowsOf, tally, upload } from "../../../../support/bulk.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("a bulk", () => {
  test("of 1,000 with a typo, a repeat and a member has a result for each row, in few round trips", async () => {
    const [database, queue] = [meteredDatabase(), heldQueue()];
    const team = await app.createTeam();
    const owner = team.owner.on(startApp({ DB: database.binding, MAIL_QUEUE: queue }));
    const live = await team.invite(freshEmail(), { message: "Kept" });

    const rows = rowsOf(1000);
    rows[1] = { email: "ana@example" };
    rows[2] = { email: rows[0].email.toUpperCase() };
    rows[3] = { email: team.owner.email };
    rows[4] = { email: live.email, role: "admin" };
    rows[5] = null;

    const send = () => bulk(owner, rows, "role=viewer", { "Idempotency-Key": "big" });
    const { trips, reply } = await database.measure(send);

    expect(trips).toBe(3);
    expect(tally(reply)).toEqual({ created: 995, refreshed: 1, skipped: 2, failed: 2 });
    expect(reply.body.items.slice(0, 5)).toMatchObject([
      { row: 1, outcome: "created", invitation: { email: rows[0].email, role: "viewer" } },
      {
        row: 2,
        email: "ana@example",
        outcome: "failed",
        error: { code: "invalid_request", errors: [{ pointer: "/email" }] },
      },
      { row: 3, outcome: "skipped", error: { detail: expect.stringContaining("row 1") } },
      { row: 4, outcome: "skipped", error: { code: "already_member" } },
      { row: 5, outcome: "refreshed", invitation: { id: live.id, role: "admin", message: "Kept" } },
    ]);

    expect((await send()).text).toBe(reply.text);
    expect(queue.take()).toHaveLength(996);
    expect(await team.events("invitation.created")).toHaveLength(996);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(996);

    const last = reply.body.items.at(-1);
    expect(
      (
        await (
          await app.signIn(last.email)
        ).post("/v1/invitations/accept", { token: last.invitation.token })
      ).status,
    ).toBe(200);
  });

  test("of nearly 2 MB fits D1's limits", async () => {
    const { owner } = await app.createTeam();
    const fields = {
      message: "€".repeat(400),
      metadata: { note: '"'.repeat(350) },
      send_email: false,
    };
    const reply = await bulk(owner, rowsOf(1000, fields), "", { "Idempotency-Key": "heavy" });

    expect(tally(reply)).toEqual({ created: 1000 });
    expect(reply.body.items[999].invitation).toMatchObject({
      message: fields.message,
      metadata: fields.metadata,
    });
  });

  test("meets the role ceiling, the domains and the budgets row by row", async () => {
    const team = await app.createTeam();
    const admin = (await team.addMember("admin")).on(
      startApp({ MAIL_PER_ORGANIZATION_PER_DAY: "2" }),
    );
    await team.owner.patch("/v1/organization", { allowed_domains: ["example.com"] });

    const rows = [
      ...rowsOf(1, { role: "owner" }),
      { email: "x@other.example" },
      ...rowsOf(3),
      ...rowsOf(1, { send_email: false }),
    ];
    const { body } = await bulk(admin, rows);

    expect(body.items.map(({ error }) => error?.code)).toEqual([
      "forbidden",
      "domain_not_allowed",
      undefined,
      undefined,
      "rate_limited",
      undefined,
    ]);
  });

  test("keeps seats exact against other bulks and single calls", async () => {
    const team = await app.createTeam();
    await team.setLimits({ max_members: 26 });

    const [bulks, singles] = await Promise.all([
      times(3, () => bulk(team.owner, rowsOf(20, { send_email: false }))),
      times(5, () => team.owner.post(path, { email: freshEmail(), role: "member" })),
    ]);

    const told = bulks.reduce(
      (sum, reply) => sum + (tally(reply).created ?? 0),
      singles.filter(({ status }) => status === 201).length,
    );

    expect([told, (await team.invitations()).length]).toEqual([25, 25]);
  });

  test("as a dry run gives the same outcomes and changes nothing", async () => {
    const team = await app.createTeam();
    await team.setLimits({ plan: "pro" });
    const rows = rowsOf(12);

    expect(tally(await bulk(team.owner, rows, "dry_run=true"))).toEqual({ created: 10, failed: 2 });
    expect(await team.invitations()).toEqual([]);
    expect(tally(await bulk(team.owner, rows))).toEqual({ created: 10, failed: 2 });
    expect(tally(await bulk(team.owner, rowsOf(2)))).toEqual({ failed: 2 });
  });

  test("as a dry run by staff is logged as a read", async () => {
    const team = await app.createTeam();
    await bulk(await team.actAsStaff(), rowsOf(1), "dry_run=true");

    expect(await team.events("staff.viewed")).toHaveLength(1);
  });

  test("past its limits is a 413, and an empty one a 400", async () => {
    const { owner } = await app.createTeam();

    expect((await bulk(owner, rowsOf(1001))).status).toBe(413);
    expect((await upload(owner, "a@example.com\n".repeat(100_000))).status).toBe(413);
    expect((await upload(owner, `email\n${"a@example.com\n".repeat(1001)}`)).status).toBe(413);
    expect((await upload(owner, "x".repeat(2_200_000))).status).toBe(413);
    expect((await upload(owner, "\r".repeat(2_000_000))).status).toBe(413);
    expect((await bulk(owner, [])).status).toBe(400);
    expect((await owner.post(`${path}/bulk`)).status).toBe(400);
  });
});
