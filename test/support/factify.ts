import { startApp } from "./app.ts";

const app = startApp();

export const asFactifyId = ({ id }) => id.replace("usr_", "user_");
export const failure = ({ status, body }) => [status, body.code];

export async function createTeam() {
  const team = await app.createTeam();
  const key = await team.createKey();
  const base = `/v1beta/organizations/${team.id}`;
  const list = async (query = "") => (await key.get(`${base}/invites?${query}`)).body;

  return {
    ...team,
    key,
    base,
    list,
    create: (body) => key.post(`${base}/invites`, body),
    emails: async (query) => (await list(query)).items.map(({ email }) => email),
  };
}
