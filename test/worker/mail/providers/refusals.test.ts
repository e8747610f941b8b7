import { describe, expect, test, vi } from "vitest";
import { providers } from "../../../../src/mail/providers/index.ts";
import { allProviders, httpProviders, mailRig } from "../../../support/providers/rig.ts";
import { inTurn, timeoutMs } from "../../../support/providers/stand-in.ts";

const token = "k3JdP0qLmZ8xVb2NcR7tYw5HsF1gAe9U";
const code = "48291736";

const mail = {
  id: "mail_1",
  from: { name: "Usher", address: "hello@usher.example" },
  replyTo: null,
  to: "ana@example.com",
  subject: "Join Acme",
  text: `Open https://usher.example/invitations/${token} or type\n${code}`,
  html: "<p>Join Acme</p>",
};

/** What the provider's adapter makes of the answer that `answerOf` gives for its stand-in. */
async function refusalFrom(name, answerOf) {
  const rig = await mailRig(name);
  rig.provider.fault = inTurn(answerOf(rig.provider));

  return providers[name].create(rig.app.bindings, timeoutMs).send(mail);
}

const json = (status, body) => () => Response.json(body, { status });

const amazon = (status, name, message) => () =>
  Response.json({ message }, { status, headers: { "x-amzn-ErrorType": name } });

const binding = (code, message) => () => Object.assign(new Error(message), { code });

const fieldErrors = (...fields) =>
  json(400, { errors: fields.map((field) => ({ field, message: "Not a valid address." })) });

describe.each(allProviders)("%s", (name) => {
  test("a refusal that does not blame the recipient holds the mail, which goes later", async () => {
    const rig = await mailRig(name);
    rig.provider.fault = inTurn(rig.provider.invalid("The domain is not set up."));

    const invitation = await rig.mailed();
    expect((await rig.delivery(invitation)).status).toBe("queued");

    await rig.drain();
    expect((await rig.delivery(invitation)).status).toBe("sent");
  });

  test("its own explanation is kept as one short line, with no token or code", async () => {
    const quoted = `Bad\r\n\u0000 link %2F${token}, or ${token.slice(0, 12)}…, near ${code}. `;
    const { detail } = await refusalFrom(name, ({ invalid }) => invalid(quoted + "👋".repeat(900)));

    expect(detail).toMatch(/^Bad link %2F\[hidden\], or \[hidden\]…, near \[hidden\]\. 👋+.$/u);
    expect(detail).toHaveLength(500);
    expect(detail.isWellFormed()).toBe(true);
  });
});

test.each(httpProviders)("%s: an explanation that quotes the key loses it", async (name) => {
  const { detail } = await refusalFrom(name, ({ invalid, settings, keySetting }) =>
    invalid(`The key ${settings[keySetting]} is not known.`),
  );

  expect(detail).toBe("The key [hidden] is not known.");
});

test.each([
  ["plain text", "Forbidden", "Forbidden"],
  ["a quoted Basic login", `Bad ${btoa("api:mailgun-key")}`, "Bad [hidden]"],
  ["a gateway's page", "<h1>Forbidden</h1>", undefined],
  ["no body", "", undefined],
  ["JSON with no message", "null", undefined],
])("the explanation in %s", async (_, body, detail) => {
  const refusal = await refusalFrom("mailgun", () => new Response(body, { status: 401 }));

  expect(refusal).toEqual({ outcome: "account", reason: "401", detail });
});

test("SES's explanation names the permission that is missing", async () => {
  const message =
    "User 'arn:aws:iam::123456789012:user/usher' is not authorized to perform 'ses:ApplyTrackingConfigurationOverrides'";

  expect(await refusalFrom("ses", amazon(403, "AccessDeniedException", message))).toEqual({
    outcome: "account",
    reason: "403 AccessDeniedException",
    detail: message,
  });
});

test("an explanation reaches neither the log nor an organization's admins", async () => {
  const rig = await mailRig("resend");
  const logs = ["info", "warn", "error"].map((level) => vi.spyOn(console, level));
  rig.provider.fault = inTurn(rig.provider.invalid("Account 77 is overdue."));

  const { id } = await rig.mailed();
  const logged = JSON.stringify(logs.map(({ mock }) => mock.calls));

  expect(logged).toContain("mail_refused");
  expect(logged).not.toContain("overdue");
  expect(JSON.stringify(await rig.team.invitation(id))).not.toContain("overdue");
});

test.each(["API key is invalid", "The associated domain with your API key is not verified."])(
  "Resend's 400 `%s` fails over",
  async (message) => {
    const rig = await mailRig("resend,postmark");
    rig.provider.fault = inTurn(rig.provider.invalid(message));

    expect((await rig.delivery(await rig.mailed())).status).toBe("sent");
    expect(rig.providers[1].inbox).toHaveLength(1);
  },
);

test.each([
  ["resend", "a bad reply-to", json(422, { message: "Invalid `reply_to` field." })],
  ["postmark", "a bad sender", json(422, { ErrorCode: 300, Message: "Invalid 'From' address." })],
  ["postmark", "a request that it cannot read", json(422, { ErrorCode: 402 })],
  ["postmark", "a proxy's 410", json(410, {})],
  ["sendgrid", "a bad sender", fieldErrors("from.email")],
  ["sendgrid", "a bad sender too", fieldErrors("from.email", "personalizations.0.to.0.email")],
  ["sendgrid", "a 400 with no errors", fieldErrors()],
  ["mailgun", "a bad sender", json(400, { message: "from parameter is not a valid address." })],
  [
    "ses",
    "an address that it does not name",
    amazon(400, "BadRequestException", "Illegal address"),
  ],
  ["ses", "the sandbox", amazon(400, "MessageRejected", `Address is not verified: ${mail.to}`)],
  ["cloudflare", "a header", binding("E_HEADER_NOT_ALLOWED", "Not allowed.")],
  ["cloudflare", "a missing field", binding("E_FIELD_MISSING", "from is required.")],
])("%s: %s is the account's fault", async (name, _, answer) => {
  expect((await refusalFrom(name, answer)).outcome).toBe("account");
});

test.each([
  ["resend", "a bad recipient", json(422, { message: "Invalid `to` field." })],
  ["postmark", "a bad recipient", json(422, { ErrorCode: 300, Message: "Error parsing 'To'." })],
  ["sendgrid", "a bad recipient", fieldErrors("personalizations.0.to.0.email")],
  ["sendgrid", "a mail that is too large", json(413, {})],
  ["mailgun", "a bad recipient", json(400, { message: "'to' parameter is not a valid address." })],
  ["ses", "a bad recipient", amazon(400, "BadRequestException", `Invalid address ${mail.to}.`)],
  ["cloudflare", "a bad recipient", binding("E_VALIDATION_ERROR", `Invalid address ${mail.to}.`)],
  ["cloudflare", "a mail that is too large", binding("E_CONTENT_TOO_LARGE", "Too large.")],
])("%s: %s is final", async (name, _, answer) => {
  expect((await refusalFrom(name, answer)).outcome).toBe("permanent");
});

test.each([
  ["ses", amazon(429, "TooManyRequestsException", "Daily message quota exceeded.")],
  ["ses", amazon(400, "ThrottlingException", "Daily message quota exceeded.")],
  ["mailgun", json(429, { message: "Free accounts are limited to 100 messages per day" })],
  ["resend", json(429, { name: "monthly_quota_exceeded" })],
])("%s: a spent quota is the account's fault, and no short throttle", async (name, answer) => {
  expect(await refusalFrom(name, answer)).toMatchObject({
    outcome: "account",
    retryAfterMs: undefined,
  });
});

test.each([
  [429, "TooManyRequestsException"],
  [400, "ThrottlingException"],
])("SES's sending rate (%i %s) is a throttle", async (status, name) => {
  const refusal = await refusalFrom("ses", amazon(status, name, "Maximum sending rate exceeded."));

  expect(refusal.outcome).toBe("retry");
});
