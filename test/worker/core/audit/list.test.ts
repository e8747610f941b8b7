import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { days, freshEmail, minutes, startApp, travel } from "../../../support/app.ts";

const app = startApp();
const path = "/v1/organization/events";

const found = async (caller, query) =>
  (await caller.get(`${path}?${new URLSearchParams(query)}`)).body;

const summaries = ({ items }) => items.map(({ type, data }) => `${type} ${data.email}`);

describe("the audit log", () => {
  test("a person is found as the one who acted and as the one it is about", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const guest = freshEmail("guest");

    await admin.patch("/v1/me", { name: "Zoë Ünal" });
    await team.invite();
    await admin.post("/v1/organization/invitations", { email: guest, role: "member" });
    await team.owner.patch(`/v1/organization/members/${admin.id}`, { role: "owner" });

    const theirOwn = [
      `invitation.created ${guest}`,
      `member.added ${admin.email}`,
      `invitation.accepted ${admin.email}`,
    ];
    const byName = [`member.role_changed ${admin.email}`, ...theirOwn];

    expect(summaries(await found(team.owner, { actor_id: admin.id }))).toEqual(theirOwn);
    expect(summaries(await found(team.owner, { person: "ZOË ü" }))).toEqual(byName);
    expect(summaries(await found(team.owner, { person: admin.email }))).toEqual([
      ...byName,
      `invitation.created ${admin.email}`,
    ]);
    expect((await found(team.owner, { person: "%" })).items).toEqual([]);
  });

  test("inviting an address does not reveal the name behind it", async () => {
    const team = await app.createTeam();
    const stranger = await app.signIn();

    await stranger.patch("/v1/me", { name: "Private Person" });
    await team.invite(stranger.email);

    expect((await found(team.owner, { person: "Private" })).items).toEqual([]);
  });

  test("a period includes both its ends, pages both ways, and allows for a slow request", async () => {
    const team = await app.createTeam();
    const other = await app.createTeam();
    const made = [];

    for (const step of [days(1), days(1), minutes(5), -minutes(10), days(1), days(1)]) {
      travel(step);
      made.push(await team.invite(freshEmail(), { send_email: false }));
      await other.invite(freshEmail(), { send_email: false });
    }

    const between = (first, last) => ({
      "created.after": made[first].created_at,
      "created.before": made[last].created_at,
    });
    const rowsOf = ({ items }) =>
      items.map(({ data }) => made.findIndex(({ id }) => id === data.invitation_id));
    const rows = async (query) => rowsOf(await found(team.owner, query));

    expect(await rows(between(1, 4))).toEqual([4, 2, 1]);
    expect(await rows(between(3, 1))).toEqual([3, 1]);
    expect(await rows(between(5, 5))).toEqual([5]);
    expect(await rows(between(5, 0))).toEqual([]);

    const paged = { ...between(1, 4), page_size: 2 };
    const first = await found(team.owner, paged);
    const next = await found(team.owner, {
      ...paged,
      page_token: first.pagination.next_page_token,
    });

    expect(rowsOf(next)).toEqual([1]);
    expect(await rows({ ...paged, page_token: next.pagination.prev_page_token })).toEqual([4, 2]);
    expect((await team.owner.get(`${path}?created.after=Monday`)).status).toBe(400);
  });

  test("the export has the filtered events, and a name in it is no formula", async () => {
    const team = await app.createTeam();

    await team.owner.patch("/v1/me", { name: "=1+1" });

    const { id, email } = await team.invite();
    const file = await team.owner.get(`${path}/export?type=invitation.created`);
    const rows = Papa.parse(file.text, { header: true, skipEmptyLines: true }).data;

    expect(file.headers.get("Content-Disposition")).toContain("audit-log.csv");
    expect(rows).toMatchObject([
      { type: "invitation.created", email, actor_name: "'=1+1", actor_id: team.owner.id },
    ]);
    expect(JSON.parse(rows[0].data).invitation_id).toBe(id);
  });
});
