import { describe, expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";
import { dashboard, staffBrowser } from "../../../support/dashboard.ts";

const app = startApp();

const pathTo = (typed) => `/staff/people?${new URLSearchParams({ search: typed })}`;

describe("staff find a person", () => {
  test("by any spelling of their address, with their memberships and invitations", async () => {
    const { team, owner } = await dashboard("Joined Inc");
    const [inviting, deleted] = [await app.createTeam("Waiting Ltd"), await app.createTeam("Gone")];
    const person = await team.addMember("admin");
    const path = pathTo(` ${person.email.toUpperCase()} `);

    await inviting.invite(person.email);
    await deleted.invite(person.email);
    await deleted.owner.delete("/v1/organization");

    const { text } = await (await staffBrowser()).open(path);

    expect(text).toContain(person.id);
    expect(text).toMatch(/Member of.*Joined Inc.*Admin.*Invited to.*Waiting Ltd.*Pending/s);
    expect(text).toContain(`/staff/as/${inviting.id}`);
    expect(text).not.toContain(deleted.id);
    expect((await owner.open(path)).status).toBe(403);
  });

  test("who was only invited, and learn why no mail reaches them", async () => {
    const { team } = await dashboard();
    const email = freshEmail();

    await app.bindings.DB.prepare(
      "insert into suppressions (email_key, cause, created_at) values (?, 'bounced', 0)",
    )
      .bind(email)
      .run();
    await team.invite(email);

    const { text } = await (await staffBrowser()).open(pathTo(email));

    expect(text).toMatch(/gets no invitation mail.*No account yet.*hard bounce/s);
  });

  test("or are told that there is nobody, or that it is no address", async () => {
    const staff = await staffBrowser();

    expect((await staff.open(pathTo(freshEmail()))).text).toContain("Nobody has this address");
    expect((await staff.open(pathTo("ana"))).text).toContain("not an email address");
  });
});
