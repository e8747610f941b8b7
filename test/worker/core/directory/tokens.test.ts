import { expect, test } from "vitest";
import { freshEmail, startApp, statusesOf, times, travel } from "../../../support/app.ts";
import { connectDirectory, expectError, scimTokens } from "../../../support/scim.ts";
import { tablesHolding } from "../../../support/storage.ts";

const app = startApp();

test("a token opens SCIM alone, nothing else opens SCIM, and only a hash is kept", async () => {
  const { team, client, token } = await connectDirectory(app);

  for (const path of ["/v1/organization", "/v1/me", scimTokens])
    expect((await client.get(path)).status).toBe(401);

  const unknown = app.bearer(`scim_${"x".repeat(43)}`);

  for (const other of [app.anonymous, team.owner, team.backend, await team.createKey(), unknown]) {
    for (const path of ["Users", "Schemas", "Users?filter=bad", "Nothing"])
      expectError(await other.get(`/scim/v2/${path}`), 401);
  }

  expect(await tablesHolding(token.token)).toEqual([]);
});

test("another organization's records are out of reach, whatever the headers say", async () => {
  const [ours, theirs] = [await connectDirectory(app), await connectDirectory(app)];
  const records = [await theirs.addUser(), await theirs.addGroup()];

  for (const { path } of records) {
    const body = { userName: "x", displayName: "x", externalId: "x" };

    expectError(
      await ours.client.get(`/scim/v2${path}`, { "X-Organization-Id": theirs.team.id }),
      404,
    );
    expectError(await ours.send("PUT", path, body), 404);
    expectError(await ours.patch(path, { op: "add", path: "externalId", value: "x" }), 404);
    expectError(await ours.send("DELETE", path), 404);
  }

  expect((await ours.find("/Users", `userName eq "${records[0].userName}"`)).totalResults).toBe(0);
});

test("it outlives its maker with its invitations, and another carries on when it is revoked", async () => {
  const directory = await connectDirectory(app);
  const { team, token } = directory;
  const heir = await team.addMember("owner");
  const { path, userName } = await directory.addUser(freshEmail());

  await heir.delete(`/v1/organization/members/${team.owner.id}`);
  expect((await directory.send("GET", path)).status).toBe(200);

  await heir.delete(`${scimTokens}/${token.id}`);
  expectError(await directory.send("GET", path), 401);

  const next = app.bearer((await heir.post(scimTokens, { name: "Entra" })).body.token);
  const pending = await heir.get("/v1/organization/invitations?status=pending");

  expect((await next.get(`/scim/v2${path}`)).status).toBe(200);
  expect(pending.body.items).toMatchObject([{ email: userName }]);
});

test("the audit log names it, and its user is no person", async () => {
  const directory = await connectDirectory(app);

  await directory.addUser();

  const [event] = await directory.team.events("member.added");

  expect(event).toMatchObject({
    actor: { name: "Okta" },
    api_key_id: directory.token.id,
    acting_as: false,
    by_app: false,
  });
  expect((await app.backend.get(`/v1/users/${event.actor.id}`)).status).toBe(404);
});

test("it keeps its last use and its last ten refusals", async () => {
  const { team, token, send } = await connectDirectory(app);

  await times(11, () => send("GET", "/Users?filter=bad"));
  await send("POST", "/Users", {});
  await send("GET", "/Users/none");

  const [listed] = (await team.owner.get(scimTokens)).body.items;

  expect([token.last_used_at, listed.last_used_at]).toEqual([null, expect.any(String)]);
  expect(listed.recent_errors).toHaveLength(10);
  expect(listed.recent_errors[0]).toMatchObject({
    request: "POST /Users",
    status: 400,
    detail: "userName must be given.",
  });
});

test("an organization has ten at most, and none gives the owner's role", async () => {
  const { owner } = await app.createTeam();
  const replies = await times(11, () => owner.post(scimTokens, { name: "Okta" }));

  expect(statusesOf(replies).filter((status) => status !== 201)).toEqual([409]);
  expect((await owner.post(scimTokens, { name: "Okta", role: "owner" })).status).toBe(400);
});

test("it has a request limit of its own, above 25 a second", async () => {
  travel(0);

  const { client, send } = await connectDirectory(app);
  const tight = client.on(
    startApp({ RATE_LIMIT_PER_MINUTE: "1", SCIM_RATE_LIMIT_PER_MINUTE: "2" }),
  );
  const get = () => tight.get("/scim/v2/Users");
  const replies = [await get(), await get(), await get()];

  expect(statusesOf(replies)).toEqual([200, 200, 429]);
  expect(replies[2].headers.get("Retry-After")).toMatch(/^\d+$/);
  expect((await send("POST", "/Users", { userName: "ana" })).headers.get("X-RateLimit-Limit")).toBe(
    "6000",
  );
});
