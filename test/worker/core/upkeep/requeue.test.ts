import { expect, test } from "vitest";
import { heldQueue, minutes, startApp, travel } from "../../../support/app.ts";

const app = startApp();

test("the sweep queues mail whose message was lost", async () => {
  const team = await startApp({ MAIL_QUEUE: heldQueue() }).createTeam();
  const { email, token } = await team.invite();

  travel(minutes(2));
  await app.sweep();

  expect((await app.mailFor(email))[0].text).toContain(token);
});
