import { describe, expect, test } from "vitest";
import { heldQueue, startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { browserOf } from "../../../support/pages.ts";

describe("links, keys, webhooks and settings", () => {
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
});
