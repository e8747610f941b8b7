import { freshEmail, startApp } from "./app.ts";
import { browserOf } from "./pages.ts";

const app = startApp();

export const sections = [
  "",
  "/invitations",
  "/invite",
  "/requests",
  "/links",
  "/teams",
  "/roles",
  "/domains",
  "/keys",
  "/webhooks",
  "/directory",
  "/audit",
  "/settings",
];

export const staffSections = [
  "",
  "/people",
  "/people?search=ana@example.com",
  "/mail",
  "/suppressions",
  "/webhooks",
  "/erase",
  "/audit",
];

export async function dashboard(name = "Acme") {
  const team = await app.createTeam(name);
  const roleOf = async ({ id }) =>
    (await team.members()).find(({ user_id }) => user_id === id)?.role;

  return { team, roleOf, base: `/dashboard/${team.slug}`, owner: browserOf(app, team.owner) };
}

export const staffBrowser = async () =>
  browserOf(app, await app.signIn(freshEmail("staff", "staff.example")));
