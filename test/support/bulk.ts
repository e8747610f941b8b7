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

/** A dry run of a file, with `address role` for each row that would be invited. */
export async function rehearse(caller, file, query = "") {
  const { status, body } = await upload(caller, file, `dry_run=true&${query}`);
  const having = (wanted) => body.items?.filter(({ outcome }) => outcome === wanted);

  return {
    ...body,
    status,
    invited: having("created")?.map(({ email, role }) => `${email} ${role}`),
    skipped: having("skipped"),
    failed: having("failed"),
  };
}

/** One byte for each character, as a code page has. */
export const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
