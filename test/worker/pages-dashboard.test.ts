import { describe, expect, test } from "vitest";
import { pages } from "../../src/pages/index.ts";
import { freshEmail, heldQueue, origin, startApp } from "../support/app.ts";
import { browserOf, unescaped } from "../support/pages.ts";

const app = startApp();

const sections = [
  "",
  "/invitations",
  "/invite",
  "/links",
  "/keys",
  "/webhooks",
  "/audit",
  "/settings",
];

async function dashboard(name = "Acme") {
  const team = await app.createTeam(name);
  const roleOf = async ({ id }) =>
    (await team.members()).find(({ user_id }) => user_id === id)?.role;

  return { team, roleOf, base: `/dashboard/${team.slug}`, owner: browserOf(app, team.owner) };
}

const staffBrowser = async () =>
  browserOf(app, await app.signIn(freshEmail("staff", "staff.example")));

describe("access", () => {
  test("every form refuses a request from another site, or one that does not say where it is from", async () => {
    const { team, owner } = await dashboard();
    const paths = new Set(
      pages.routes.filter(({ method }) => method === "POST").map(({ path }) => path),
    );

    expect([...paths]).toEqual(expect.arrayContaining(["/sign-in", "/dashboard/:slug/settings"]));

    for (const path of paths) {
      for (const headers of [{ Origin: "https://elsewhere.example" }, { Origin: "null" }, {}]) {
        const page = await owner.submit(
          path.replace(":slug", team.slug),
          "rename",
          { name: "Taken" },
          headers,
        );

        expect([path, page.status, page.text.includes("own Origin")]).toEqual([path, 403, true]);
      }
    }
  });

  test("each section sends a stranger to sign in, hides from an outsider and is closed to a viewer", async () => {
    const { team, base, owner } = await dashboard();
    const visitors = [
      owner,
      browserOf(app),
      browserOf(app, await app.signIn()),
      browserOf(app, await team.addMember("viewer")),
    ];

    for (const section of sections) {
      const replies = await Promise.all(visitors.map((browser) => browser.open(base + section)));

      expect([section, ...replies.map(({ status }) => status)]).toEqual([
        section,
        200,
        303,
        404,
        section ? 403 : 200,
      ]);
    }
  });

  test("people see only the controls that their role allows", async () => {
    const { team, base } = await dashboard();
    const viewer = await browserOf(app, await team.addMember("viewer")).open(base);
    const admin = browserOf(app, await team.addMember("admin"));
    const members = await admin.open(base);

    expect(viewer.intents.toSorted()).toEqual(["leave", "sign-out"]);
    expect(viewer.text).not.toContain(`${base}/`);
    expect(members.intents).toContain("remove");
    expect(members.text).not.toMatch(new RegExp(`Make owner|Transfer|${team.owner.id}`));
    expect((await admin.open(`${base}/invite`)).text).not.toContain('value="owner"');
    expect((await admin.open(`${base}/settings`)).intents).toEqual(["sign-out", "rename"]);
  });

  test("a control that was not shown is refused all the same", async () => {
    const { team, base, owner, roleOf } = await dashboard();
    const person = await team.addMember("admin");
    const admin = browserOf(app, person);
    const foreign = await (await app.createTeam()).invite();

    expect((await admin.submit(base, "change-role", { id: person.id, role: "owner" })).status).toBe(
      403,
    );
    expect((await owner.submit(`${base}/settings`, "set-plan", { plan: "pro" })).status).toBe(403);
    expect(
      (await admin.submit(`${base}/invite`, "send", { addresses: freshEmail(), role: "owner" }))
        .heading,
    ).toBe("0 invitations sent");
    expect(await roleOf(person)).toBe("admin");

    for (const intent of ["resend", "cancel", "reveal"])
      expect((await owner.submit(`${base}/invitations`, intent, { id: foreign.id })).status).toBe(
        404,
      );
  });

  test("bad input is named, and neither a query nor a cookie can speak as the site", async () => {
    const { base, owner } = await dashboard();

    owner.cookies.set("usher_notice", "constructor");

    expect((await owner.open(`${base}?notice=Call+us`)).text).not.toMatch(/role="status"|Call.us</);
    expect((await owner.open(`${base}?page=nonsense`)).status).toBe(400);
    expect((await owner.open(`${base}/invitations?status=Call+us`)).text).not.toContain("Call us");
    expect((await owner.submit(base, "constructor")).alert).toContain("no such action");
    expect(
      (await owner.submit(`${base}/settings`, "rename", { name: "x".repeat(70_000) })).status,
    ).toBe(413);

    const garbled = { Origin: origin, "Content-Type": "multipart/form-data; boundary=x" };
    expect((await owner.send("POST", base, "garbage", garbled)).status).toBe(400);
  });

  test("names stay text in every section", async () => {
    const hostile = '"><img src=x>';
    const { team, base, owner } = await dashboard(hostile);

    await owner.submit("/account", "save", { name: hostile });
    await team.createKey({ name: hostile });
    await team.invite();

    for (const section of sections) {
      const { text } = await owner.open(`${base}${section}`);

      expect(text).toContain("&lt;img src=x&gt;");
      expect(text).not.toContain("<img");
    }
  });
});

describe("members", () => {
  test("a role is changed, ownership is transferred and a member is removed", async () => {
    const { team, base, owner, roleOf } = await dashboard();
    const [heir, other] = [await team.addMember(), await team.addMember()];
    const changed = await owner.submit(`${base}?search=member`, "change-role", {
      id: other.id,
      role: "viewer",
    });

    expect(changed.location).toBe(`${base}?search=member`);
    expect((await owner.open(changed.location)).text).toContain("The role is changed.");
    expect((await owner.open(changed.location)).text).not.toContain("The role is changed.");
    expect(await roleOf(other)).toBe("viewer");

    await owner.submit(base, "transfer", { id: heir.id });
    await owner.submit(base, "remove", { id: other.id });

    expect(await Promise.all([team.owner, heir, other].map(roleOf))).toEqual([
      "admin",
      "owner",
      undefined,
    ]);
  });

  test("the last owner is told why they cannot leave", async () => {
    const { team, base, owner } = await dashboard();

    expect((await owner.submit(base, "leave", { id: team.owner.id })).alert).toContain(
      "needs an owner",
    );
  });
});

describe("invitations", () => {
  test("a file is previewed row by row, and only sending invites its good rows", async () => {
    const { team, base, owner } = await dashboard();
    const csv = `Email,Role\nana@example.com,admin\nben@example.com,\ntypo@,\nANA@example.com,\n${team.owner.email},`;
    const fields = { role: "viewer", message: "Welcome" };
    const preview = await owner.submit(`${base}/invite`, "preview", {
      ...fields,
      file: new File([csv], "team.csv"),
    });

    for (const words of ["Send 2 invitations", "3 of 5 rows", "also in row 1", "already a member"])
      expect(preview.text).toContain(words);

    expect(await team.invitations()).toEqual([]);

    const sent = await owner.submit(`${base}/invite`, "send", {
      ...fields,
      addresses: preview.valueOf("addresses"),
    });
    const made = (await team.invitations()).map(({ email, role, message }) => [
      email,
      role,
      message,
    ]);

    expect(sent.heading).toBe("2 invitations sent");
    expect(made.toSorted()).toEqual([
      ["ana@example.com", "admin", "Welcome"],
      ["ben@example.com", "viewer", "Welcome"],
    ]);
  });

  test("a refused form keeps what was typed", async () => {
    const { base, owner } = await dashboard();
    const page = await owner.submit(`${base}/invite`, "preview", {
      addresses: "nobody",
      role: "admin",
      message: "</textarea>Hello",
    });

    expect([page.status, page.alert]).toEqual([
      400,
      expect.stringContaining("No address was found"),
    ]);
    expect(page.text).toMatch(
      />nobody<\/textarea>.*value="admin" selected.*&lt;\/textarea&gt;Hello/s,
    );
  });

  test("paging shows each one once, and search is literal", async () => {
    const { base, owner } = await dashboard();
    const addresses = Array.from({ length: 60 }, () => freshEmail("paged"));
    const seen = [];

    await owner.submit(`${base}/invite`, "send", { addresses: addresses.join("\n") });

    for (let path = `${base}/invitations`; path; ) {
      const { text } = await owner.open(path);

      seen.push(...[...text.matchAll(/<bdi>(paged.*?)<\/bdi>/g)].map(([, email]) => email));
      path = unescaped(/href="([^"]+)">Older/.exec(text)?.[1] ?? "");
    }

    expect(seen.toSorted()).toEqual(addresses.toSorted());
    expect((await owner.open(`${base}/invitations?search=%25`)).text).toContain(
      "No invitation matches",
    );
    expect((await owner.open(`${base}/invitations`)).text).toContain("60 sent and 0 accepted");
  });

  test("a link is shown only when asked for, and resending and cancelling end it", async () => {
    const { team, base, owner } = await dashboard();
    const { id, email, token, invitation_url } = await team.invite();
    const path = `${base}/invitations`;

    expect((await owner.open(path)).text).not.toContain(token);
    expect((await owner.submit(path, "reveal", { id })).revealed).toBe(invitation_url);

    await owner.submit(path, "resend", { id });
    expect((await owner.open(invitation_url)).heading).toBe("A newer invitation was sent");

    await owner.submit(path, "cancel", { id });
    expect((await owner.open(path)).text).not.toContain(email);
    expect((await owner.open(`${path}?status=revoked`)).text).toContain(email);
    expect((await owner.submit(`${path}?status=revoked`, "export")).text).toContain(
      `${email},member,revoked`,
    );
  });
});

describe("links, keys, webhooks and settings", () => {
  test("a link is made with its limits, and revoked", async () => {
    const { team, base, owner } = await dashboard();
    const fields = { role: "viewer", days: "3", uses: "5", domains: "@acme.example, b.example" };
    const { revealed } = await owner.submit(`${base}/links`, "create", fields);
    const [link] = (await team.owner.get("/v1/organization/invite-links")).body.items;

    expect(link).toMatchObject({
      role: "viewer",
      max_uses: 5,
      allowed_domains: ["acme.example", "b.example"],
    });
    expect((await owner.submit(`${base}/links`, "reveal", { id: link.id })).revealed).toBe(
      revealed,
    );

    await owner.submit(`${base}/links`, "revoke", { id: link.id });
    expect((await owner.open(revealed)).heading).toBe("This link was revoked");
  });

  test("a key is shown once, in no address or cookie, and works until it is revoked", async () => {
    const { base, owner } = await dashboard();
    const made = await owner.submit(`${base}/keys`, "create", { name: "Backend", role: "admin" });
    const key = app.bearer(made.revealed);

    expect(JSON.stringify([...made.headers])).not.toContain(made.revealed);
    expect((await owner.open(`${base}/keys`)).text).not.toContain(made.revealed);
    expect((await key.get("/v1/organization")).body.role).toBe("admin");

    await owner.submit(`${base}/keys`, "revoke", { id: made.valueOf("id") });
    expect((await key.get("/v1/organization")).status).toBe(401);
  });

  test("an endpoint is added, paused, changed, given a new secret and deleted", async () => {
    const { team, base, owner } = await dashboard();
    const endpoints = async () => (await team.owner.get("/v1/organization/webhooks")).body.items;
    const fields = { url: "http://127.0.0.1/hook", events: ["member.added", "member.removed"] };

    const { revealed } = await owner.submit(`${base}/webhooks`, "create", fields);
    const [{ id, events }] = await endpoints();
    const path = `${base}/webhooks/${id}`;

    expect([revealed.slice(0, 6), events]).toEqual(["whsec_", fields.events]);

    await owner.submit(path, "pause");
    await owner.submit(path, "save", { url: fields.url, description: "CRM" });
    expect(await endpoints()).toMatchObject([{ enabled: false, description: "CRM", events: [] }]);

    const rotated = (await owner.submit(path, "rotate")).revealed;
    expect([rotated.slice(0, 6), rotated === revealed]).toEqual(["whsec_", false]);

    await owner.submit(path, "delete");
    expect(await endpoints()).toEqual([]);
  });

  test("a delivery is listed, and replayed", async () => {
    const queue = heldQueue();
    const held = startApp({ WEBHOOK_QUEUE: queue });
    const team = await held.createTeam();
    const owner = browserOf(held, team.owner);
    const { body } = await team.owner.post("/v1/organization/webhooks", {
      url: "http://127.0.0.1/hook",
    });
    const path = `/dashboard/${team.slug}/webhooks/${body.id}`;

    await team.invite();
    await owner.submit(path, "replay", { id: (await owner.open(path)).valueOf("id") });

    expect((await owner.open(path)).text.match(/<bdi>invitation.created/g)).toHaveLength(2);
    expect(queue.take()).toHaveLength(2);
  });

  test("settings are saved, and a bad one is marked and saves none", async () => {
    const { team, base, owner } = await dashboard();
    const stored = async () => (await team.owner.get("/v1/organization")).body;
    const fields = {
      locale: "fr",
      defaultExpiryDays: "14",
      maxReminders: "2",
      allowedDomains: "acme.example",
    };
    const refused = await owner.submit(`${base}/settings`, "configure", {
      ...fields,
      mailSubject: "{nope}",
    });

    expect(refused.text).toMatch(/name="mailSubject" aria-invalid="true"/);
    expect([refused.valueOf("defaultExpiryDays"), (await stored()).locale]).toEqual(["14", "en"]);

    await owner.submit(`${base}/settings`, "configure", { ...fields, reminderIntervalDays: "" });
    expect(await stored()).toMatchObject({
      locale: "fr",
      default_expiry_days: 14,
      reminder_interval_days: null,
    });
  });

  test("an organization is created, and deleted only by typing its slug", async () => {
    const browser = browserOf(app, await app.signIn());
    const { location } = await browser.submit("/new-organization", "create", {
      name: "Short Lived",
    });

    expect(location).toBe("/dashboard/short-lived");
    expect((await browser.submit(`${location}/settings`, "delete", { slug: "short" })).status).toBe(
      400,
    );

    await browser.submit(`${location}/settings`, "delete", { slug: "short-lived" });
    expect((await browser.open(location)).status).toBe(404);
  });
});

describe("staff", () => {
  test("nobody else gets in, not even to act as their own organization", async () => {
    const { team, owner } = await dashboard();
    const staff = await staffBrowser();

    for (const page of ["", "/mail", "/suppressions", "/erase", "/audit", `/as/${team.id}`]) {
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
