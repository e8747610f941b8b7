import type { DatabaseSync, StatementSync } from "node:sqlite";
import { addressField } from "../../core/values/address.ts";
import { parseExactly } from "./exact-numbers.ts";

export type List = "members" | "invitations";

export const isList = (name: unknown): name is List => name === "members" || name === "invitations";

export interface Sized {
  value: unknown;
  bytes: number;
}

export interface StagedPerson extends Sized {
  list: List;
}

/** Its value is without its people. */
export interface StagedOrganization extends Sized {
  number: number;

  /** Why it cannot be sent. */
  fault: string | null;
}

const textOrNull = (value: unknown) => (typeof value === "string" ? value : null);

const sized = (json: unknown): Sized => ({
  value: parseExactly(String(json)),
  bytes: Buffer.byteLength(String(json)),
});

/** What is to be sent, in Usher's own form. It is on disk, so that memory does not limit its size. */
export class Stage {
  count = 0;

  readonly #addPerson: StatementSync;
  readonly #addOrganization: StatementSync;
  readonly #people: StatementSync;
  readonly #organizations: StatementSync;

  constructor(scratch: DatabaseSync) {
    scratch.exec(`
      create table organizations (number integer primary key, external_id, json, fault);
      create table people (organization, turn, list, external_id, email_key, json);
      create index people_in_turn on people (organization, turn)`);

    this.#addPerson = scratch.prepare("insert into people values (?, ?, ?, ?, ?, ?)");
    this.#addOrganization = scratch.prepare("insert into organizations values (?, ?, ?, ?)");
    this.#organizations = scratch.prepare("select * from organizations order by number");

    this.#people = scratch.prepare(
      "select list, json from people where organization = ? order by turn, rowid",
    );
  }

  /** To the organization that is closed next, since a file may name it after its people. */
  addPerson(list: List, person: unknown): void {
    const { external_id, email, role } = Object(person);
    const isMember = list === "members";
    const memberTurn = role === "owner" ? 0 : 1;

    this.#addPerson.run(
      this.count + 1,
      isMember ? memberTurn : 2,
      list,
      isMember ? textOrNull(external_id) : null,
      isMember ? (addressField.safeParse(email).data?.key ?? null) : null,
      JSON.stringify(person),
    );
  }

  closeOrganization(fields: unknown, fault: string | null = null): void {
    const externalId = textOrNull(Object(fields).external_id);

    this.#addOrganization.run(++this.count, externalId, JSON.stringify(fields), fault);
  }

  *organizations(): Generator<StagedOrganization> {
    for (const { number, json, fault } of this.#organizations.iterate())
      yield { ...sized(json), number: Number(number), fault: textOrNull(fault) };
  }

  /** Owners, then the other members, then invitations. */
  *peopleOf({ number }: StagedOrganization): Generator<StagedPerson> {
    for (const { list, json } of this.#people.iterate(number))
      yield { ...sized(json), list: list as List };
  }
}
