import { expect, test, vi } from "vitest";
import { days, freshEmail, minutes, startApp, travel } from "../../../support/app.ts";
import { startIssuer } from "../../../support/issuer.ts";

const statusOf = async (signing) => (await (await signing).get("/v1/me")).status;

test("an issuer can have several entries, and an entry several audiences", async () => {
  const { sign } = await startIssuer([
    { audience: "web" },
    { audience: ["ios", "android"], email_claim: "mail" },
  ]);

  expect(await statusOf(sign({ aud: "web", email: freshEmail() }))).toBe(200);
  expect(await statusOf(sign({ aud: ["other", "android"], mail: freshEmail() }))).toBe(200);
  expect(await statusOf(sign({ aud: "other", email: freshEmail() }))).toBe(401);
});

test.each([
  [{ email_verified_claim: "xms_edov" }, { xms_edov: true }, 200],
  [{ email_verified_claim: "xms_edov" }, { xms_edov: "1" }, 200],
  [{ email_verified_claim: "xms_edov" }, { xms_edov: "0" }, 403],
  [{ every_email_is_verified: true }, {}, 200],
  [{ every_email_is_verified: true }, { email_verified: false }, 403],
])("under %j, a token with %j gets %i", async (entry, claims, status) => {
  const { sign } = await startIssuer(entry);

  expect(await statusOf(sign({ email: freshEmail(), email_verified: undefined, ...claims }))).toBe(
    status,
  );
});

test("known keys serve for a day of the issuer's outage, in new isolates too, and the cause is logged", async () => {
  const { sign, jwks, host } = await startIssuer();
  const person = await sign({ email: freshEmail(), exp: 9e9 });
  const inNewIsolate = () => person.on(startApp(host.bindings));
  const errors = vi.spyOn(console, "error");

  expect(await statusOf(person)).toBe(200);

  await jwks.replyWith({ status: 502 });
  travel(days(1) - minutes(1));

  expect([await statusOf(person), await statusOf(person), await statusOf(inNewIsolate())]).toEqual([
    200, 200, 200,
  ]);
  expect(await jwks.received()).toHaveLength(3);
  expect(JSON.parse(errors.mock.calls[0])).toMatchObject({
    event: "jwks_unreachable",
    cause: "status_502",
  });

  travel(minutes(2));
  expect([await statusOf(person), await statusOf(inNewIsolate())]).toEqual([503, 503]);
});
