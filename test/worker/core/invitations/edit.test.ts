import { describe, expect, test } from "vitest";
import { accept, invited } from "../../../support/invitations.ts";

const path = "/v1/organization/invitations";

describe("inviting", () => {
  test("an edit keeps the link, clears what is null, and checks the redirect", async () => {
    const { team, person, invitation } = await invited({ message: "Hello" });
    const edit = (changes) => team.owner.patch(`${path}/${invitation.id}`, changes);
    const redirect_url = "https://app.example.com/welcome";

    expect(
      (await edit({ redirect_url: "https://app.example.com.other.example/" })).body.errors[0]
        .pointer,
    ).toBe("/redirect_url");
    expect(
      (await edit({ role: "viewer", message: null, metadata: { a: [1] }, redirect_url })).body,
    ).toMatchObject({ message: null, metadata: { a: [1] } });
    expect((await accept(person, invitation)).body).toMatchObject({ role: "viewer", redirect_url });
    expect((await edit({})).body.code).toBe("invitation_not_pending");
  });
});
