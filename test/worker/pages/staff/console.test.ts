import { describe, expect, test } from "vitest";
import { freshEmail, heldQueue, startApp } from "../../../support/app.ts";
import { dashboard, sections, staffBrowser, staffSections } from "../../../support/dashboard.ts";

const app = startApp();

describe("staff", () => {
  test("nobody else gets in, not even to act as their own organization", async () => {
    const { team, owner } = await dashboard();
    const staff = await staffBrowser();

    for (const page of [...staffSections, `/as/${team.id}`]) {
      const replies = [await owner.open(`/staff${page}`), await staff.open(`/staff${page}`)];

      expect([page, ...replies.map(({ status }) => status)]).toEqual([page, 403, 200]);
    }
  });

  test("acting as shows the banner everywhere, changes the plan, is logged, and makes no key", async () => {
    const { team } = await dashboard("Needle Works");
    const staff = await staffBrowser();
    const base = `/staff/as/${team.id}`;

    expect((await staff.open("/staff?search=needle")).text).toContain(base);

    for (const section of sections)
      expect((await staff.open(base + section)).text).toContain("Acting as <bdi>Needle Works");

    await staff.submit(`${base}/settings`, "set-plan", { plan: "pro", maxMembersOverride: "40" });

    expect((await team.owner.get("/v1/organization")).body).toMatchObject({
      plan: "pro",
      max_members: 40,
    });
    expect(await team.events("organization.updated")).toMatchObject([{ acting_as: true }]);
    expect(
      (await staff.submit(`${base}/keys`, "create", { name: "x", role: "admin" })).status,
    ).toBe(403);
  });

  test("a person is erased only when their address is typed twice", async () => {
    const staff = await staffBrowser();
    const person = await app.signIn();

    await staff.submit("/staff/erase", "erase", { email: person.email, again: freshEmail() });
    expect((await person.get("/v1/me")).status).toBe(200);

    await staff.submit("/staff/erase", "erase", { email: person.email, again: person.email });
    expect((await person.get("/v1/me")).status).toBe(401);
  });

  test("held mail is listed with its reason, which its admin sees too, and is retried", async () => {
    const { team, base, owner } = await dashboard();
    const staff = await staffBrowser();
    const { DB } = app.bindings;
    const { body } = await team.owner
      .on(startApp({ MAIL_QUEUE: heldQueue() }))
      .post("/v1/organization/invitations", { email: freshEmail(), role: "member" });

    await DB.batch([
      DB.prepare(
        "update outbox set reason = 'Provider down', due_at = due_at + 36000000 where invitation_id = ?",
      ).bind(body.id),
      DB.prepare("update invitations set delivery_reason = 'Provider down' where id = ?").bind(
        body.id,
      ),
    ]);

    expect((await owner.open(`${base}/invitations`)).text).toMatch(/Queued.*Provider down/s);
    expect((await staff.open("/staff/mail")).text).toMatch(/Provider down.*in 10 hours/s);

    await staff.submit("/staff/mail", "retry");
    expect((await staff.open("/staff/mail")).text).not.toContain("in 10 hours");
  });

  test("failed mail and suppressions are listed, and a suppression is lifted", async () => {
    const { team } = await dashboard();
    const staff = await staffBrowser();
    const { DB } = app.bindings;
    const { email } = await team.invite();

    await app.mailFor(email);
    await DB.batch([
      DB.prepare(
        "update outbox set status = 'bounced', reason = 'No such user' where email_key = ?",
      ).bind(email),
      DB.prepare(
        "insert into suppressions (email_key, cause, created_at) values (?, 'bounced', 0)",
      ).bind(email),
    ]);

    expect((await staff.open("/staff/mail?status=failed")).text).toContain("No such user");
    expect((await staff.open("/staff/suppressions")).text).toContain(email);

    await staff.submit("/staff/suppressions", "lift", { email });
    expect((await staff.open("/staff/suppressions")).text).not.toContain(email);
  });
});
