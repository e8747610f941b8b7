import { BadRequest } from "./wire.ts";

// Only `eq` and `and`, which is all that directories send. Nothing nests, and nothing is read twice.

/** A sub-attribute's name in lower case, and what it equals. */
export type Term = [name: string, value: string];

/** `emails[type eq "work"].value`, with its names in lower case. */
export interface Path {
  attribute: string;
  terms: Term[];
  sub: string | undefined;
}

const maxLength = 1000;
const maxTerms = 10;

const tokens = {
  schema: /urn:ietf:params:scim:schemas:core:2\.0:(?:User|Group):/iy,
  name: /[a-z$][\w-]*/iy,
  open: /\[ */y,
  close: / *\]/y,
  dot: /\./y,
  eq: / +eq +/iy,
  and: / +and +/iy,
  value: /"(?:[^"\\]|\\.)*"|true|false/iy,
  end: /$/y,
};

class Reader {
  readonly #text: string;
  readonly #refusal: () => BadRequest;
  #at = 0;

  constructor(text: string, refusal: () => BadRequest) {
    if (text.length > maxLength) throw refusal();

    this.#text = text.trim();
    this.#refusal = refusal;
  }

  take(token: keyof typeof tokens): string | undefined {
    const pattern = tokens[token];
    pattern.lastIndex = this.#at;

    const found = pattern.exec(this.#text)?.[0];
    this.#at += found?.length ?? 0;

    return found;
  }

  need(token: keyof typeof tokens): string {
    const found = this.take(token);
    if (found === undefined) throw this.#refusal();

    return found;
  }

  name(): string {
    return this.need("name").toLowerCase();
  }

  comparison(): string {
    this.need("eq");

    const literal = this.need("value");

    try {
      return literal.startsWith('"') ? JSON.parse(literal) : literal.toLowerCase();
    } catch {
      throw this.#refusal();
    }
  }

  joinedByAnd<Item>(read: () => Item): Item[] {
    const items = [read()];

    while (items.length < maxTerms && this.take("and")) items.push(read());

    return items;
  }

  path(): Path {
    this.take("schema");

    const attribute = this.name();
    const terms = this.take("open")
      ? this.joinedByAnd((): Term => [this.name(), this.comparison()])
      : [];

    if (terms.length > 0) this.need("close");

    return { attribute, terms, sub: this.take("dot") && this.name() };
  }
}

export function parsePath(text: string): Path {
  const reader = new Reader(
    text,
    () =>
      new BadRequest("invalidPath", 'A path must look like title or emails[type eq "work"].value.'),
  );

  const path = reader.path();
  reader.need("end");

  return path;
}

/** Every test of the filter by its full name, such as `emails.type`. A bare `.value` is left off. */
export function parseFilter(text: string): Term[] {
  const reader = new Reader(
    text,
    () =>
      new BadRequest(
        "invalidFilter",
        'A filter must look like userName eq "ana". Only eq and and are supported.',
      ),
  );

  const tests = reader.joinedByAnd(() => {
    const { attribute, terms, sub } = reader.path();

    if (sub || terms.length === 0) terms.push([sub ?? "value", reader.comparison()]);

    return terms.map(
      ([name, value]): Term => [name === "value" ? attribute : `${attribute}.${name}`, value],
    );
  });

  reader.need("end");

  return tests.flat();
}
