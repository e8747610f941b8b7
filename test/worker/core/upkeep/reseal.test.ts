import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";

const app = startApp();

// Last, because it leaves the file's stored values sealed with another key.
test("after a rotation of SECRET_KEYS and a sweep, the old key can go", async () => {
  const newKey = "a-newer-key-of-at-least-32-characters";
  const [during, after] = [
    startApp({ SECRET_KEYS: `${newKey},${env.SECRET_KEYS}` }),
    startApp({ SECRET_KEYS: newKey }),
  ];

  const [team, person, email] = [await app.createTeam(), await app.signIn(), freshEmail()];
  const { token } = await team.invite(person.email, { send_email: false });
  const code = await app.mailedCode(email);
  const ownList = async (host) => (await person.on(host).get("/v1/me/invitations")).body;

  expect((await ownList(after)).detail).toContain("SECRET_KEYS");
  expect((await ownList(during)).items).toMatchObject([{ token }]);
  expect((await during.anonymous.post("/v1/auth/sessions", { email, code })).status).toBe(201);

  await during.sweep();
  expect((await ownList(after)).items).toMatchObject([{ token }]);
});
