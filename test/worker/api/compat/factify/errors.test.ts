import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { days, freshEmail, startApp, times, travel } from "../../../../support/app.ts";
import { createTeam, failure } from "../../../../support/factify.ts";

const app = startApp();

describe("errors", () => {
  test("the guide's three come in the flat shape and the nested one at once", async () => {
    const team = await createTeam();
    const member = await team.addMember();
    const body = { email: freshEmail() };
    const refused = await team.create({ email: member.email });

    expect(refused.status).toBe(400);
    expect(refused.body).toEqual({
      code: "failed_precondition",
      message: "That person is already a member.",
      details: [
        {
          reason: "precondition_failed",
          request_id: refused.headers.get("X-Request-Id"),
          param: null,
        },
      ],
      error: {
        type: "invalid_request_error",
        code: "precondition_failed",
        message: "That person is already a member.",
        param: null,
        retry_after: null,
      },
    });

    expect(failure(await member.post(`${team.base}/invites`, body))).toEqual([
      403,
      "permission_denied",
    ]);
    expect(
      failure(
        await team.key.post("/v1beta/organizations/org_01h2xcejqtf2nbrexx3vqjhp41/invites", body),
      ),
    ).toEqual([404, "not_found"]);
  });

  test("a token is not found in another organization or after expiry, and works once", async () => {
    const [team, other] = await times(2, createTeam);
    const [ana, ben] = await times(2, () => app.signIn());
    const [forAna, forBen] = [await team.invite(ana.email), await team.invite(ben.email)];
    const accept = (caller, { base }, { token }) =>
      caller.post(`${base}/invites/accept`, { token });

    expect(failure(await accept(ana, other, forAna))).toEqual([404, "not_found"]);
    expect((await accept(ana, team, forAna)).status).toBe(200);
    expect(failure(await accept(ana, team, forAna))).toEqual([400, "failed_precondition"]);

    travel(days(7));
    expect(failure(await accept(ben, team, forBen))).toEqual([404, "not_found"]);
  });

  test("what would be a 405, 409, 413, 415 or 503 has a status that the SDK parses", async () => {
    const team = await createTeam();
    const path = `${team.base}/invites`;
    const failing = {
      prepare: (sql) => env.DB.prepare(sql),
      batch: () => Promise.reject(new Error("Network connection lost.")),
    };

    await team.setLimits({ plan: "free" });

    expect(failure(await team.key.delete(path))).toEqual([404, "not_found"]);
    expect(failure(await team.create({ email: freshEmail() }))).toEqual([
      400,
      "failed_precondition",
    ]);
    expect(failure(await team.create({ email: "x".repeat(70_000) }))).toEqual([
      400,
      "invalid_argument",
    ]);
    expect(failure(await team.key.post(path, "text"))).toEqual([400, "invalid_argument"]);
    expect(failure(await team.key.on(startApp({ DB: failing })).get(path))).toEqual([
      500,
      "unavailable",
    ]);
  });
});
