import { describe, expect, test } from "vitest";
import { freshEmail, startApp, travel } from "../../../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("lists", () => {
  const idsOf = (items) => items.map(({ id }) => id);

  test("150 invitations with one timestamp each appear once, forwards and backwards, while more arrive", async () => {
    const team = await app.createTeam();
    const rows = Array.from({ length: 150 }, () => ({ email: freshEmail(), send_email: false }));
    const made = (await team.owner.post(`${path}/bulk`, { invitations: rows })).body.items.map(
      (item) => item.invitation,
    );
    const read = async (token = "") =>
      (await team.owner.get(`${path}?page_size=40&page_token=${token}`)).body;

    expect(new Set(made.map(({ created_at }) => created_at)).size).toBe(1);

    const forwards = [await read()];
    expect(forwards[0].pagination.prev_page_token).toBeNull();

    const late = [];
    while (forwards.at(-1).pagination.has_more) {
      late.unshift(await team.invite(freshEmail(), { send_email: false }));
      forwards.push(await read(forwards.at(-1).pagination.next_page_token));
    }

    const backwards = [forwards.at(-1)];
    while (backwards[0].pagination.prev_page_token)
      backwards.unshift(await read(backwards[0].pagination.prev_page_token));

    const newestFirst = idsOf(made).sort().reverse();
    expect(idsOf(forwards.flatMap(({ items }) => items))).toEqual(newestFirst);
    expect(idsOf(backwards.flatMap(({ items }) => items))).toEqual([
      ...idsOf(late),
      ...newestFirst,
    ]);
  });

  test("every filter narrows, text is matched literally, and no token is shown", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const long = "l".repeat(60);

    const percent = await team.invite("100%real@example.com", { role: "viewer" });
    travel(1000);
    const underscore = await team.invite("Snake_Case@example.com", { send_email: false });
    travel(1000);
    const byAdmin = (await admin.post(path, { email: `${long}@example.com`, role: "member" })).body;
    travel(1000);
    const revoked = await team.invite();
    await team.owner.delete(`${path}/${revoked.id}`);

    const expected = {
      "": [byAdmin, underscore, percent],
      "email.contains=%25": [percent],
      "email.contains=_": [underscore],
      "email.contains=SNAKE": [underscore],
      [`email.contains=${long}`]: [byAdmin],
      "email.exact=nonsense": [],
      "role=viewer": [percent],
      [`sender_id=${admin.id}`]: [byAdmin],
      "delivery.status=not_requested": [underscore],
      [`created.after=${underscore.created_at}`]: [byAdmin, underscore],
      [`created.before=${underscore.created_at}`]: [underscore, percent],
      "status=revoked&status=pending&status=revoked": [revoked, byAdmin, underscore, percent],
      "status=revoked&status=expired&status=declined": [revoked],
    };

    for (const [query, items] of Object.entries(expected)) {
      expect(idsOf(await team.invitations(query)), query).toEqual(idsOf(items));
    }

    expect(
      await team.invitations("status=accepted&status=revoked&status=expired&status=declined"),
    ).toHaveLength(2);
    expect((await team.owner.get(path)).text).not.toContain(percent.token);
  });
});
