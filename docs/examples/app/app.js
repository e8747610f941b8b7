// A multi-tenant app on Usher. `serve.js` runs it on Node, and `wrangler.toml` as a Worker.
import { Hono } from "hono";
import { createClient, UsherApiError, UsherVerificationError, verifyWebhook } from "usher/client";
import { requireLogin, signUp } from "./login.js";

const app = new Hono();

/** Usher's members by organization, kept by webhooks. It stands in for a table of your own. */
const mirror = new Map();

app.use(async (c, next) => {
  const { USHER, USHER_URL, USHER_APP_KEY } = c.env;
  const fetch = USHER && ((request) => USHER.fetch(request));

  c.set("usher", createClient({ baseUrl: USHER_URL, token: USHER_APP_KEY, fetch }));
  await next();
});

/** Usher applies this user's own rights, and puts their name in its mail and its audit log. */
const asUser = (c) => ({ userId: `ext:${c.var.user.id}`, organizationId: c.var.organizationId });

/** Admits a member of the team, and only one who holds the permission if it names one. */
function requireMember(permission) {
  return async (c, next) => {
    const organizationId = `ext:${c.req.param("team")}`;
    const member = await c.var.usher.findMember(organizationId, `ext:${c.var.user.id}`);

    if (!member) return c.notFound();
    if (permission && !member.permissions.includes(permission))
      return c.json({ error: "forbidden" }, 403);

    c.set("organizationId", organizationId);
    await next();
  };
}

app.post("/sign-up", async (c) => {
  const { email, name, company } = await c.req.json();
  const user = signUp(c, { email, name });
  const team = company && crypto.randomUUID();

  await c.var.usher.saveUser({ body: { external_id: user.id, email, name } });

  if (team) {
    const body = { external_id: team, name: company, owner_id: `ext:${user.id}` };
    await c.var.usher.createOrganization({ body });
  }

  return c.json({ team }, 201);
});

app.post("/teams/:team/invitations", requireLogin, requireMember(), async (c) => {
  const { email, role, custom_roles } = await c.req.json();
  const body = { email, role, custom_roles };
  const { id } = await c.var.usher.createInvitation({ body }, asUser(c));

  return c.json({ id }, 201);
});

// INVITATION_URL sends the mail's reader here.
app.get("/join/:token", async (c) => {
  const { organization, role } = await c.var.usher.lookUpInvitation({ body: c.req.param() });

  return c.json({ team: organization.name, role });
});

app.post("/join/:token", requireLogin, async (c) => {
  const accepted = await c.var.usher.acceptInvitationByToken({ body: c.req.param() }, asUser(c));

  return c.json({ team: accepted.organization.external_id });
});

// ROLES gives this permission to the custom role `billing`, and an owner holds them all.
app.get("/teams/:team/billing", requireLogin, requireMember("invoices:pay"), (c) =>
  c.json({ due: 0 }),
);

app.get("/teams/:team/people", requireLogin, requireMember(), (c) => {
  const people = [...(mirror.get(c.req.param("team"))?.values() ?? [])];

  return c.json(people.filter(({ role }) => role).map(({ name, role }) => ({ name, role })));
});

app.post("/hooks/usher", async (c) => {
  const { type, sequence, data } = await verifyWebhook(c.req.raw, c.env.USHER_WEBHOOK_SECRET);
  const team = data.organization_external_id;

  if (type === "organization.deleted") mirror.delete(team);

  if (type.startsWith("member.")) {
    const people = mirror.get(team) ?? new Map();
    const role = type === "member.removed" ? null : data.role;

    // Events come in any order, and some twice. So the highest sequence wins, and a removal is kept.
    if (sequence > (people.get(data.user_id)?.sequence ?? 0))
      mirror.set(team, people.set(data.user_id, { sequence, name: data.name, role }));
  }

  return c.body(null, 204);
});

app.onError((error, c) => {
  if (error instanceof UsherApiError) return c.json({ error: error.code }, error.status);
  if (error instanceof UsherVerificationError) return c.json({ error: error.message }, 400);

  throw error;
});

export default app;
