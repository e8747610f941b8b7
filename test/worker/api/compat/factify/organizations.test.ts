import { expect, test } from "vitest";
import { startApp } from "../../../../support/app.ts";
import { asFactifyId, createTeam, failure } from "../../../../support/factify.ts";

const app = startApp();

test("organizations are listed by role, read and renamed, and /me names the caller", async () => {
  const team = await createTeam();
  const viewer = await team.addMember("viewer");
  const ids = async (query) =>
    (await viewer.get(`/v1beta/organizations?${query}`)).body.items.map(({ id }) => id);

  await team.key.patch(team.base, { name: "Dunder", logo_image_url: null });

  expect((await viewer.get(team.base)).body.organization.name).toBe("Dunder");
  expect(await ids("role=member")).toEqual([team.id]);
  expect(await ids("role=admin&role=owner")).toEqual([]);
  expect((await viewer.get("/v1beta/me")).body).toMatchObject({
    user: { id: asFactifyId(viewer), email: viewer.email },
    organizations: [{ id: team.id }],
  });

  const withLogo = await team.key.patch(team.base, { logo_image_url: "https://example.com/a.png" });
  expect(withLogo.body.message).toContain("no logo");
});

test("members are listed, changed and removed, and nobody is made an owner", async () => {
  const team = await createTeam();
  const viewer = await team.addMember("viewer");
  const path = (person) => `${team.base}/members/${asFactifyId(person)}`;

  expect((await team.key.get(`${team.base}/members`)).body.items).toMatchObject([
    { user: { id: asFactifyId(viewer) }, role: "member" },
    { user: { id: asFactifyId(team.owner) }, role: "owner" },
  ]);

  expect((await team.key.patch(path(viewer), { role: "admin" })).body.member.role).toBe("admin");
  expect(failure(await team.key.patch(path(viewer), { role: "owner" }))).toEqual([
    400,
    "invalid_argument",
  ]);
  expect(failure(await team.key.delete(path(team.owner)))).toEqual([400, "failed_precondition"]);
  expect((await team.key.delete(path(viewer))).body).toEqual({});
  expect(await team.members()).toHaveLength(1);
});

test("a key is made, listed and revoked, and a foreign key is as unknown as an invented one", async () => {
  const team = await app.createTeam();
  const stranger = await app.signIn();
  const revoke = (caller, id, body) => caller.post(`/v1beta/api-keys/${id}/revoke`, body);
  const list = async (query = "") =>
    (await team.owner.get(`/v1beta/api-keys?organization_id=${team.id}&${query}`)).body.items;

  const made = await team.owner.post("/v1beta/api-keys", { name: "CI", organization_id: team.id });
  const { api_key: key, secret } = made.body;

  expect(secret.startsWith(key.key_prefix)).toBe(true);
  expect((await app.bearer(secret).get("/v1beta/me")).status).toBe(200);
  expect(await list()).toEqual([key]);

  for (const id of [key.id, "key_01h2xcejqtf2nbrexx3vqjhp41"]) {
    const { status, body } = await revoke(stranger, id);

    expect([status, body.message]).toEqual([404, "There is no such API key."]);
  }

  expect((await revoke(team.owner, key.id, { reason: "Leaked" })).body.api_key.is_active).toBe(
    false,
  );
  expect(failure(await app.bearer(secret).get("/v1beta/me"))).toEqual([401, "unauthenticated"]);
  expect(await list()).toEqual([]);
  expect(await list("include_revoked=true")).toMatchObject([{ id: key.id }]);
});
