import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { accept } from "../../../support/invitations.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("addresses", () => {
  test.each([
    [" Ana.Ruiz@Example.com ", "ana.ruiz@example.com"],
    ["ben+ops@example.com", "BEN+ops@example.com"],
    ["o'neil@example.com", "o'neil@example.com"],
    ["eva@bücher.example", "eva@xn--bcher-kva.example"],
  ])("%s is kept as typed, and is the same person as %s everywhere", async (typed, signedInAs) => {
    const team = await app.createTeam();
    const first = await team.invite(typed);
    const person = await app.signIn(signedInAs);
    const again = await team.invite(signedInAs);

    expect([first.email, again.id]).toEqual([typed.trim(), first.id]);
    expect(await team.invitations(`email.exact=${encodeURIComponent(signedInAs)}`)).toHaveLength(1);
    expect((await person.get("/v1/me/invitations")).body.items).toMatchObject([
      { id: first.id, token: again.token },
    ]);
    expect((await accept(person, again)).status).toBe(200);
    expect((await team.owner.post(path, { email: typed, role: "member" })).body.code).toBe(
      "already_member",
    );
  });

  test("a plus tag makes someone else", async () => {
    const team = await app.createTeam();

    expect(
      (await accept(await app.signIn("cy@example.com"), await team.invite("cy+ops@example.com")))
        .body.code,
    ).toBe("email_mismatch");
  });
});
