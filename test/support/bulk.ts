import { freshEmail } from "./app.ts";

const path = "/v1/organization/invitations";

export const bulk = (caller, invitations, query = "", headers = {}) =>
  caller.post(`${path}/bulk?${query}`, { invitations }, headers);
export const upload = (caller, file, query = "") =>
  caller.post(`${path}/bulk?${query}`, file, { "Content-Type": "text/csv" });
export const rowsOf = (count, fields) =>
  Array.from({ length: count }, () => ({ email: freshEmail(), ...fields }));

export function tally({ body }) {
  const groups = Object.entries(Object.groupBy(body.items, ({ outcome }) => outcome));

  return Object.fromEntries(groups.map(([outcome, items]) => [outcome, items.length]));
}
