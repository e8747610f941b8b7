import { beforeAll, expect, test } from "vitest";
import { days, startApp } from "../../../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";
const good = { email: "ana@example.com", role: "member" };
const json = { "Content-Type": "application/json" };

const nested = (depth) => (depth === 0 ? 1 : { inner: nested(depth - 1) });

let team: Awaited<ReturnType<typeof app.createTeam>>;

beforeAll(async () => {
  team = await app.createTeam();
});

async function expectRefusal(send, status, cause) {
  const before = await team.events();
  const reply = await send();

  expect(reply.status).toBe(status);
  expect(reply.headers.get("Content-Type")).toBe("application/problem+json");
  expect(reply.body).toMatchObject({
    status,
    request_id: reply.headers.get("X-Request-Id"),
    detail: expect.stringMatching(cause),
  });
  expect(await team.events()).toEqual(before);

  return reply;
}

test.each([
  ["email", undefined, /expected string/],
  ["email", 7, /expected string/],
  ["email", "ana", /an @/],
  ["email", '"ana ruiz"@example.com', /Quoted/],
  ["email", "añá@example.com", /ASCII/],
  ["email", "ana@[192.0.2.1]", /IP address/],
  ["email", "ana@192.0.2.1", /IP address/],
  ["email", "ana@localhost", /needs a dot/],
  ["email", "ana..ruiz@example.com", /misplaced dot/],
  ["email", "ana@example.com\r\nBcc: x@example.com", /not allowed/],
  ["email", "ana@example.com/path", /domain is not valid/],
  ["email", "ana@exa%6dple.com", /domain is not valid/],
  ["email", "ana@example.com.", /domain is not valid/],
  ["email", `${"a".repeat(65)}@example.com`, /at most 64/],
  ["role", "king", /viewer/],
  ["message", "é".repeat(1001), /2,000 bytes/],
  ["message", "a\0b", /NUL/],
  ["message", "\ud800", /Unicode/],
  ["expires_at", "tomorrow", /RFC 3339/],
  ["expires_at", "2027-02-30T00:00:00Z", /RFC 3339/],
  ["expires_at", "2020-01-01T00:00:00Z", /future/],
  ["expires_at", new Date(Date.now() + days(366)).toISOString(), /365 days/],
  ["metadata", [], /expected record/],
  ["metadata", nested(9), /8 levels/],
  ["metadata", { big: "x".repeat(4096) }, /4 KB/],
  ["redirect_url", "javascript:alert(1)", /http/],
  ["redirect_url", "https://other.example/", /REDIRECT_ORIGINS/],
  ["locale", "xx", /"en"/],
  ["send_mail", false, /Unknown field/],
])("a bad %s is named, with the cause (%#)", async (field, value, cause) => {
  const { body } = await expectRefusal(
    () => team.owner.post(path, { ...good, [field]: value }),
    400,
    cause,
  );

  expect(body.errors[0].pointer).toBe(`/${field}`);
});

test.each([
  ["page_size", "0"],
  ["page_size", "1001"],
  ["page_size", "ten"],
  ["page_token", "nonsense"],
  ["page_token", btoa('["older",{},1]')],
  ["status", "lost"],
  ["created.after", "yesterday"],
  ["sender_id", "usr_1"],
])("a bad %s parameter is named (%s)", (name, value) =>
  expectRefusal(() => team.owner.get(`${path}?${name}=${value}`), 400, name),
);

test.each([
  ["malformed JSON", () => team.owner.post(path, '{"email":', json), 400, /Malformed JSON/],
  ["JSON that is not an object", () => team.owner.post(path, "null", json), 400, /expected object/],
  ["an empty body", () => team.owner.post(path, "", json), 400, /email/],
  [
    "broken UTF-8",
    () => team.owner.post(path, new Uint8Array([0x22, 0xff, 0x22]), json),
    400,
    /UTF-8/,
  ],
  [
    "endless nesting",
    () =>
      team.owner.post(path, `{"metadata":{"a":${"[".repeat(20_000)}${"]".repeat(20_000)}}}`, json),
    400,
    /8 levels/,
  ],
  [
    "an oversized body",
    () => team.owner.post(path, { ...good, message: "x".repeat(70_000) }),
    413,
    /64 KB/,
  ],
  [
    "an oversized stream",
    () => team.owner.post(path, new Blob(["x".repeat(70_000)]).stream(), json),
    413,
    /64 KB/,
  ],
  ["a form", () => team.owner.post(path, new URLSearchParams(good)), 415, /application\/json/],
  ["a bad id", () => team.owner.get(`${path}/inv_nope`), 400, /^id:/],
  [
    "a bad organization header",
    () => team.owner.get(path, { "X-Organization-Id": "acme" }),
    400,
    /X-Organization-Id/,
  ],
  [
    "a long idempotency key",
    () => team.owner.post(path, good, { "Idempotency-Key": "k".repeat(256) }),
    400,
    /Idempotency-Key/,
  ],
  ["an unknown route", () => team.owner.get("/v1/nothing"), 404, /route/],
  ["an unknown method", () => team.owner.send("PUT", path, good), 405, /GET, POST/],
  [
    "bad input from an unknown credential",
    () => app.bearer(`ses_${"0".repeat(43)}`).post(path, {}),
    401,
    /credential/,
  ],
])("%s is refused and changes nothing", (_, send, status, cause) =>
  expectRefusal(send, status, cause),
);

test("values at the limits are taken, and come back as they went", async () => {
  const fields = {
    message: `'; drop table users; -- ? refused:0:0: ${"é".repeat(900)}`,
    metadata: nested(8),
  };

  expect(await team.invite("limits@example.com", fields)).toMatchObject(fields);
});
