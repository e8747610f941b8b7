import { describe, expect, test } from "vitest";
import {
  days,
  freshEmail,
  sortedStatusesOf,
  startApp,
  statusesOf,
  times,
  travel,
} from "../../../../support/app.ts";
import { invited, lookUp, resend } from "../../../../support/invitations.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("addresses", () => {
  test("an organization can restrict invitations to its domains, and set its own expiry", async () => {
    const team = await app.createTeam();
    await team.owner.patch("/v1/organization", {
      allowed_domains: ["@Acme.example"],
      default_expiry_days: 2,
    });

    const inside = await team.invite("ana@ACME.example");
    expect(Date.parse(inside.expires_at) - Date.parse(inside.created_at)).toBe(days(2));

    for (const email of ["x@notacme.example", "x@sub.acme.example"]) {
      expect((await team.owner.post(path, { email, role: "member" })).body.code).toBe(
        "domain_not_allowed",
      );
    }
  });
});

describe("inviting", () => {
  test("again refreshes: the same id, a new token, expiry and mail, and nothing lost", async () => {
    const team = await app.createTeam();
    const first = await team.invite(freshEmail(), { metadata: { seat: 1 }, message: "Hello" });
    await app.mailFor(first.email);

    travel(days(1));
    const { status, body } = await team.owner.post(path, { email: first.email, role: "admin" });

    expect(status).toBe(200);
    expect(body).toMatchObject({
      id: first.id,
      role: "admin",
      metadata: { seat: 1 },
      message: "Hello",
    });
    expect(Date.parse(body.expires_at)).toBe(Date.now() + days(7));
    expect((await app.mailFor(first.email, 2))[0].text).toContain(body.token);
    expect((await lookUp(first)).body).toMatchObject({ code: "invitation_replaced" });
    expect(await team.invitations()).toHaveLength(1);
  });

  test("with send_email false mails nothing and spends no budget", async () => {
    const team = await app.createTeam();
    const email = freshEmail();

    for (let round = 0; round < 6; round++) {
      expect((await team.invite(email, { send_email: false })).delivery.status).toBe(
        "not_requested",
      );
    }

    await team.invite(email);
    expect(await app.mailFor(email)).toHaveLength(1);
  });

  test("one address again and again runs out of budget, which revoking does not reset", async () => {
    const team = await app.createTeam();
    const invite = () => team.owner.post(path, { email: "target@example.com", role: "member" });

    for (let round = 0; round < 5; round++)
      await team.owner.delete(`${path}/${(await invite()).body.id}`);

    const refused = await invite();
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(86_000);
    expect(await team.invitations()).toEqual([]);

    travel(days(1));
    expect((await invite()).status).toBe(201);
  });

  test("an organization's daily budget is exact under a race", async () => {
    const owner = (await app.createTeam()).owner.on(
      startApp({ MAIL_PER_ORGANIZATION_PER_DAY: "3" }),
    );
    const replies = await times(8, () => owner.post(path, { email: freshEmail(), role: "member" }));

    expect(sortedStatusesOf(replies)).toEqual([201, 201, 201, 429, 429, 429, 429, 429]);
  });

  test("an admin cannot create, edit, refresh or resend as owner, nor touch an owner's invitation", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const own = (await admin.post(path, { email: freshEmail(), role: "member" })).body;
    const high = await team.invite(freshEmail(), { role: "owner" });

    const replies = [
      await admin.post(path, { email: freshEmail(), role: "owner" }),
      await admin.patch(`${path}/${own.id}`, { role: "owner" }),
      await admin.post(path, { email: own.email, role: "owner" }),
      await resend(admin, own, { role: "owner" }),
      await admin.patch(`${path}/${high.id}`, { message: "Mine now" }),
      await admin.post(path, { email: high.email, role: "member" }),
      await resend(admin, high),
      await admin.delete(`${path}/${high.id}`),
    ];

    expect(statusesOf(replies)).toEqual(Array(8).fill(403));
    expect((await team.invitations()).map(({ role }) => role)).toEqual(["owner", "member"]);
  });

  test("another organization's invitation is 404 to read, edit, resend and revoke", async () => {
    const { owner } = await app.createTeam();
    const { team, invitation } = await invited();
    const at = `${path}/${invitation.id}`;

    const replies = [
      await owner.get(at),
      await owner.patch(at, { role: "admin" }),
      await resend(owner, invitation),
      await owner.delete(at),
    ];

    expect(statusesOf(replies)).toEqual([404, 404, 404, 404]);
    expect(await team.invitation(invitation.id)).toMatchObject({
      status: "pending",
      role: "member",
    });
  });
});

describe("races", () => {
  test("ten invitations to one address at once make one", async () => {
    const team = await app.createTeam();
    const replies = await times(10, () =>
      team.owner.post(path, { email: "same@example.com", role: "member", send_email: false }),
    );

    expect(sortedStatusesOf(replies)).toEqual([...Array(9).fill(200), 201]);
    expect(await team.invitations()).toHaveLength(1);
  });

  test("of thirty invitations at once with ten allowed, exactly ten pass", async () => {
    const team = await app.createTeam();
    await team.setLimits({ plan: "pro" });

    const replies = await times(30, () =>
      team.owner.post(path, { email: freshEmail(), role: "member" }),
    );

    expect(replies.filter(({ body }) => body.code === "pending_limit_reached")).toHaveLength(20);
    expect(await team.invitations()).toHaveLength(10);
  });
});
