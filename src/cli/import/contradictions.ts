import type { DatabaseSync } from "node:sqlite";

/**
 * The route finds these within a call. Across calls it cannot, and would take the later word as
 * news: an address would pass from one person to another.
 */
export function markContradictions(scratch: DatabaseSync): void {
  const mark = (faults: string) =>
    scratch.exec(`update organizations set fault = found.fault from (${faults}) found
      where organizations.number = found.number and organizations.fault is null`);

  const disagreeing = (same: string, different: string, fault: string) => `
    select organization as number, ${fault} as fault from (
      select organization, external_id, email_key,
        first_value(${different}) over (partition by ${same} order by rowid) as earlier
      from people where external_id is not null and email_key is not null
    ) where ${different} <> earlier`;

  mark(`select number, 'An earlier organization has the same external_id.' as fault from (
      select number, row_number() over (partition by external_id order by number) as nth
      from organizations where external_id is not null
    ) where nth > 1`);

  mark(`select organization as number, format('%s is listed twice.', external_id) as fault
    from people where external_id is not null
    group by organization, external_id having count(*) > 1`);

  mark(
    disagreeing(
      "external_id",
      "email_key",
      "format('%s has two addresses: %s and %s.', external_id, earlier, email_key)",
    ),
  );

  mark(
    disagreeing(
      "email_key",
      "external_id",
      "format('%s is the address of both %s and %s.', email_key, earlier, external_id)",
    ),
  );
}
