import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { freshEmail, meteredDatabase, startApp } from "../../../support/app.ts";

const app = startApp();

/** The same four things, as each dialect says them. */
const dialects = {
  v1: {
    create: (_team, email) => ["POST", "/v1/organization/invitations", { email, role: "member" }],
    list: () => ["GET", "/v1/organization/invitations"],
    revoke: (_team, id) => ["DELETE", `/v1/organization/invitations/${id}`],
    accept: (_team, token) => ["POST", "/v1/invitations/accept", { token }],
  },
  Factify: {
    create: (team, email) => ["POST", `/v1beta/organizations/${team.id}/invites`, { email }],
    list: (team) => ["GET", `/v1beta/organizations/${team.id}/invites`],
    revoke: (team, id) => ["POST", `/v1beta/organizations/${team.id}/invites/${id}/revoke`],
    accept: (team, token) => ["POST", `/v1beta/organizations/${team.id}/invites/accept`, { token }],
  },
  LinkForty: {
    create: (team, email) => [
      "POST",
      `/api/organizations/${team.id}/invitations`,
      { email, role: "member" },
    ],
    list: (team) => ["GET", `/api/organizations/${team.id}/invitations`],
    revoke: (team, id) => ["DELETE", `/api/organizations/${team.id}/invitations/${id}`],
    accept: (_team, token) => ["POST", `/api/invitations/${token}/accept`],
  },
  AuthOS: {
    create: (team, email) => [
      "POST",
      `/api/organizations/${team.slug}/invitations`,
      { invitee_email: email, role: "member" },
    ],
    list: (team) => ["GET", `/api/organizations/${team.slug}/invitations`],
    revoke: (team, id) => ["POST", `/api/organizations/${team.slug}/invitations/${id}`],
    accept: (_team, token) => ["POST", "/api/invitations/accept", { token }],
  },
};

const itemsOf = ({ body }) => body.items ?? body;
const idOf = ({ body }) => (body.invite ?? body).id;

describe.each(Object.entries(dialects))("an invitation made through %s", (_name, maker) => {
  test("is listed, revoked and accepted through every dialect, and audited alike", async () => {
    const team = await app.createTeam();
    const { owner } = team;

    for (const other of Object.values(dialects)) {
      const invitee = await app.signIn();
      const first = idOf(await owner.send(...maker.create(team, invitee.email)));

      expect(itemsOf(await owner.send(...other.list(team)))[0]).toMatchObject({
        id: first,
        status: "pending",
      });

      await owner.send(...other.revoke(team, first));
      expect((await team.invitation(first)).status).toBe("revoked");

      const second = idOf(await owner.send(...maker.create(team, invitee.email)));
      const [{ token }] = (await invitee.get("/v1/me/invitations")).body.items;

      expect((await invitee.send(...other.accept(team, token))).status).toBe(200);
      expect((await team.invitation(second)).status).toBe("accepted");

      expect((await team.events()).slice(0, 5).map(({ type }) => type)).toEqual([
        "member.added",
        "invitation.accepted",
        "invitation.created",
        "invitation.revoked",
        "invitation.created",
      ]);
    }
  });

  test("spends the recipient's mail budget, which revoking does not give back", async () => {
    const team = await app.createTeam();
    const email = freshEmail();

    for (let sent = 0; sent < 5; sent++) {
      const id = idOf(await team.owner.send(...maker.create(team, email)));
      await team.owner.send(...maker.revoke(team, id));
    }

    const refused = await team.owner.send(...maker.create(team, email));

    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(0);
  });

  test("takes one round trip to D1 to make, one to list and one to accept", async () => {
    const database = meteredDatabase();
    const metered = startApp({ DB: database.binding });
    const team = await app.createTeam();
    const invitee = await app.signIn();

    const tripsOf = async (caller, request) => {
      const { trips, reply } = await database.measure(() => caller.on(metered).send(...request));
      expect(reply.status).toBeLessThan(300);

      return trips;
    };

    expect(await tripsOf(team.owner, maker.create(team, invitee.email))).toBe(1);
    expect(await tripsOf(team.owner, maker.list(team))).toBe(1);

    const [{ token }] = (await invitee.get("/v1/me/invitations")).body.items;
    expect(await tripsOf(invitee, maker.accept(team, token))).toBe(1);
  });
});

test("a bare array holds 10,000 invitations, and its Link header leads to the rest", async () => {
  const team = await app.createTeam();
  const { id } = await team.invite(freshEmail(), { send_email: false });
  const { results } = await env.DB.prepare(
    "select name from pragma_table_info('invitations')",
  ).all();
  const columns = results.map(({ name }) => name);

  const distinct = {
    id: "printf('inv_%026d', n)",
    email: "n || '@example.com'",
    email_key: "n || '@example.com'",
    token_hash: "'hash' || n",
  };

  await env.DB.prepare(
    `with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < 10004)
     insert into invitations (${columns})
     select ${columns.map((name) => distinct[name] ?? name)} from numbers, invitations where id = ?`,
  )
    .bind(id)
    .run();

  for (const name of [team.id, team.slug]) {
    const first = await team.owner.get(`/api/organizations/${name}/invitations`);
    const [, next] = /^<(.+)>; rel="next"$/.exec(first.headers.get("Link"));
    const rest = await team.owner.get(next);

    expect([first.body.length, rest.body.length]).toEqual([10_000, 5]);
    expect(new Set([...first.body, ...rest.body].map(({ id }) => id)).size).toBe(10_005);
    expect(rest.headers.get("Link")).toBeNull();
  }
});

describe("the paths that LinkForty and AuthOS share", () => {
  const id = "org_01h2xcejqtf2nbrexx3vqjhp41";

  test.each([
    ["POST", `/api/organizations/${id}/invitations/inv_1`, "DELETE"],
    ["DELETE", "/api/organizations/acme/invitations/inv_1", "POST"],
    ["PUT", `/api/organizations/${id}/invitations`, "GET, POST"],
    ["GET", "/api/invitations/accept", "POST"],
    ["POST", "/api/invitations/acceptable", "GET"],
    ["GET", "/api/organizations/acme/members/transfer-ownership", "POST"],
  ])("%s %s is a 405 that allows only %s", async (method, path, allowed) => {
    const { status, headers, body } = await app.anonymous.send(method, path);

    expect([status, headers.get("Allow")]).toEqual([405, allowed]);
    expect(body).toMatchObject({ error_code: "METHOD_NOT_ALLOWED", statusCode: 405 });
  });

  test.each([
    `/api/organizations/${id}/members`,
    `/api/organizations/${id}/invitations-old`,
    `/api/organizations/${id}`,
    "/api/organizations/acme/usage",
    "/api/nothing",
  ])("GET %s is no route", async (path) => {
    const { status, body } = await app.anonymous.get(path);

    expect([status, body.error_code, body.error]).toEqual([
      404,
      "NOT_FOUND",
      "There is no such route.",
    ]);
  });
});

test("each dialect has its own document, and /docs offers them all", async () => {
  const start = (await app.anonymous.get("/docs/start.js")).text;

  const paths = {
    "/openapi/factify.json": "/v1beta/organizations/{organization_id}/invites",
    "/openapi/linkforty.json": "/api/organizations/{organization_id}/invitations",
    "/openapi/authos.json": "/api/organizations/{slug}/invitations",
  };

  for (const [url, own] of Object.entries(paths)) {
    const { body } = await app.anonymous.get(url);

    expect(start).toContain(url);
    expect(Object.values(paths).filter((path) => path in body.paths)).toEqual([own]);
  }
});
