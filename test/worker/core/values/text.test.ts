import { expect, test, vi } from "vitest";
import { freshEmail, startApp, statusesOf } from "../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

const unseen = ["\u200b", "\u200e", "\u2060", "\ufeff", "\u00ad", "\u202c ", "\u3164"];

test.each(unseen)("%j around an address is dropped at every door", async (mark) => {
  const team = await app.createTeam();
  const email = freshEmail();
  const typed = mark + email + mark;
  const code = await app.mailedCode(email);

  expect((await team.invite(typed)).email).toBe(email);
  expect(
    (await app.anonymous.post("/v1/auth/sessions", { email: typed, code: code + mark })).status,
  ).toBe(201);

  const lists = [
    `${invitations}?email.exact=`,
    `${invitations}?email.contains=`,
    `/v1beta/organizations/${team.id}/invites?email.exact=`,
  ];

  for (const list of lists)
    expect((await team.owner.get(list + encodeURIComponent(typed))).body.items, list).toHaveLength(
      1,
    );

  const { body } = await team.owner.patch("/v1/organization", {
    allowed_domains: [`example.com${mark}`],
  });

  expect(body.allowed_domains).toEqual(["example.com"]);
});

test.each([
  ["Straße Ørsted", "strasse-orsted"],
  ["Łódź Œuvre Þór", "lodz-oeuvre-thor"],
  ["Müller & Søn ÆØÅ", "muller-son-aeoa"],
])("the organization %s gets the slug %s", async (name, slug) => {
  expect((await app.createTeam(name)).slug).toBe(slug);
});

test("a name holds no control characters", async () => {
  const person = await app.signIn();
  const rename = (name) => person.patch("/v1/me", { name });

  expect((await rename("Ana\r\n\x01Ruiz\x7f")).body.user.name).toBe("Ana Ruiz");
  expect((await rename("\x01".repeat(255))).body.errors).toMatchObject([{ pointer: "/name" }]);
});

test("a long run of combining accents never reaches the normalizer, which sorts it in quadratic time", async () => {
  const { owner } = await app.createTeam();
  const accents = "\u0301".repeat(5000) + "\u0316".repeat(5000);
  const normalize = vi.spyOn(String.prototype, "normalize");
  const parse = vi.spyOn(URL, "canParse");

  const replies = [
    await owner.post(
      `${invitations}/bulk?dry_run=true`,
      `a${accents}\nEmail,Rôle,Locale\nana@example.com,,a${accents}`,
      {
        "Content-Type": "text/csv",
      },
    ),
    await owner.patch("/v1/organization", { allowed_domains: [`a${accents}.com`] }),
    await owner.post("/v1/organization/webhooks", { url: `https://a${accents}.com` }),
  ];

  expect(statusesOf(replies)).toEqual([200, 400, 400]);
  expect(normalize).toHaveBeenCalled();

  for (const text of [...normalize.mock.contexts, ...parse.mock.calls.flat()])
    expect(text.length).toBeLessThan(300);
});
