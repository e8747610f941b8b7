import { describe, expect, test } from "vitest";
import { freshEmail, startApp, statusesOf } from "../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

describe("an organization that a session has chosen", () => {
  async function withTwo() {
    const person = await app.signIn();
    const create = async (name) => (await person.post("/v1/organizations", { name })).body.id;
    const [chosen, other] = [await create("Chosen"), await create("Other")];

    await person.patch("/v1/auth/sessions/current", { org_id: chosen });

    return { person, chosen, other };
  }

  test("is 404 once it is deleted, so that a repeated request reaches no other", async () => {
    const { person, other } = await withTwo();

    expect((await person.delete("/v1/organization")).status).toBe(204);
    await app.sweep();

    const repeats = [
      await person.delete("/v1/organization"),
      await person.post(invitations, { email: freshEmail(), role: "member" }),
    ];

    expect(statusesOf(repeats)).toEqual([404, 404]);
    expect((await person.get("/v1/me")).body.organizations).toMatchObject([{ id: other }]);
  });

  test("is 404 once they have left it, until they choose again", async () => {
    const team = await app.createTeam();
    const person = app.bearer((await team.addMember()).token);
    const { id } = (await person.post("/v1/organizations", { name: "Own" })).body;

    await person.patch("/v1/auth/sessions/current", { org_id: team.id });
    await person.delete(`/v1/organization/members/${(await person.get("/v1/me")).body.user.id}`);
    expect((await person.get("/v1/organization")).status).toBe(404);

    await person.patch("/v1/auth/sessions/current", { org_id: id });
    expect((await person.get("/v1/organization")).body.id).toBe(id);
  });
});
