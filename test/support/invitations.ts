import { startApp } from "./app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

export const accept = (person, { token }) => person.post("/v1/invitations/accept", { token });
export const decline = (person, { token }) => person.post("/v1/invitations/decline", { token });
export const lookUp = ({ token }) => app.anonymous.post("/v1/invitations/lookup", { token });
export const resend = (caller, { id }, body) => caller.post(`${path}/${id}/resend`, body);

export async function invited(fields) {
  const team = await app.createTeam();
  const person = await app.signIn();

  return { team, person, invitation: await team.invite(person.email, fields) };
}
