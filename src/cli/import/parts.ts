import { maxImportBytes, maxImportedPeople } from "../../core/imports/request.ts";
import type { StagedOrganization, StagedPerson } from "./stage.ts";

/** How much of a call something takes up. */
export interface Load {
  people: number;
  bytes: number;
}

/** An organization, with all of its people or as many as a call takes. */
export interface Part extends Load {
  organization: StagedOrganization;
  listed: StagedPerson[];
}

/** More than the names and brackets around a call's organizations, or around one's lists. */
const wrapping = 64;

export const noLoad: Load = { people: 0, bytes: 0 };

export const plus = (one: Load, other: Load): Load => ({
  people: one.people + other.people,
  bytes: one.bytes + other.bytes,
});

export function fits({ people, bytes }: Load): boolean {
  return people <= maxImportedPeople && bytes + wrapping <= maxImportBytes;
}

const loadOf = ({ bytes }: StagedPerson): Load => ({ people: 1, bytes: bytes + ",".length });

export function partOf(organization: StagedOrganization, listed: StagedPerson[]): Part {
  const bare = { people: 0, bytes: organization.bytes + wrapping };
  const { people, bytes } = listed.map(loadOf).reduce(plus, bare);

  // The route counts an organization with nobody in it as one.
  return { organization, listed, people: Math.max(people, 1), bytes };
}

/** Each begins with the first owner, so that it can be checked before the organization exists. */
export function* partsOf(
  organization: StagedOrganization,
  people: Iterable<StagedPerson>,
): Generator<Part> {
  let listed: StagedPerson[] = [];
  let load = noLoad;

  for (const person of people) {
    if (listed.length > 1 && !fits(plus(load, loadOf(person)))) {
      yield partOf(organization, listed);

      listed = listed.slice(0, 1);
    }

    listed.push(person);
    load = listed.length <= 2 ? partOf(organization, listed) : plus(load, loadOf(person));
  }

  yield partOf(organization, listed);
}

/** Every other field stays as it came, so that the route alone decides what it takes. */
export function bodyOf({ organization, listed }: Part): unknown {
  if (listed.length === 0) return organization.value;

  const lists = Object.entries(Object.groupBy(listed, ({ list }) => list)).map(([list, people]) => [
    list,
    people.map(({ value }) => value),
  ]);

  return { ...Object(organization.value), ...Object.fromEntries(lists) };
}
