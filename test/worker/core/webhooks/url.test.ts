import { describe, expect, test } from "vitest";
import deployedWorker from "../../../../src/index.ts";
import { freshEmail, heldQueue, startApp } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { app, path } from "../../../support/webhooks.ts";

// These endpoints are disabled and their organizations have no events, so nothing connects.
describe("deployed, an endpoint's URL", () => {
  const mail = {
    MAIL_PROVIDER: "resend",
    MAIL_FROM: freshEmail(),
    RESEND_API_KEY: "re_x",
    RESEND_BASE_URL: loopbackEndpoint().url,
  };
  const deployed = startApp({ ...mail, WEBHOOK_QUEUE: heldQueue() }, deployedWorker);

  test("must be public HTTPS, when it is added and when it is changed", async () => {
    const owner = (await app.createTeam()).owner.on(deployed);
    const { status, body } = await owner.post(path, {
      url: "https://hooks.example.com/usher",
      enabled: false,
    });

    const refused = [
      "http://hooks.example.com/",
      "ftp://hooks.example.com/",
      "https://user:secret@hooks.example.com/",
      "https://localhost/",
      "https://app.localhost./",
      "https://intranet/",
      "https://db.internal/",
      "https://127.0.0.1/",
      "https://2130706433/",
      "https://0x7f.1/",
      "https://10.0.0.1/",
      "https://[::1]/",
      "https://[::ffff:127.0.0.1]/",
    ];

    expect(status).toBe(201);

    for (const url of refused) {
      expect((await owner.post(path, { url, enabled: false })).body.errors, url).toMatchObject([
        { pointer: "/url" },
      ]);
      expect((await owner.patch(`${path}/${body.id}`, { url })).status, url).toBe(400);
    }
  });
});
