import { startApp } from "./app.ts";
import { browserOf } from "./pages.ts";

const app = startApp();
export const stranger = () => browserOf(app);

export async function invited(fields = {}, name = "Acme") {
  const team = await app.createTeam(name);
  const person = await app.signIn();
  const invitation = await team.invite(person.email, { send_email: false, ...fields });
  const status = async () => (await team.invitation(invitation.id)).status;

  return {
    team,
    person,
    invitation,
    status,
    path: `/invitations/${invitation.token}`,
    browser: browserOf(app, person),
  };
}

export const codeFor = async (email) => /^\d{8}$/m.exec((await app.mailFor(email))[0].text)[0];
