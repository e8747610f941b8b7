import type { Options } from "./options.ts";

export interface Route {
  method: string;
  path: string;
  idempotent: boolean;
}

export interface AnyInput {
  path?: Record<string, string>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export async function buildRequest(
  route: Route,
  { path = {}, query = {}, body }: AnyInput,
  options: Options,
): Promise<Request> {
  // Otherwise an id that is missing by mistake would lend the caller the app's own rights.
  if ("userId" in options && !options.userId) throw new TypeError("userId must be an id.");

  const url = new URL(options.baseUrl.replace(/\/+$/, "") + fillPath(route.path, path));

  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
  }

  const token = typeof options.token === "function" ? await options.token() : options.token;
  const content = encode(body);

  const headers = Object.entries({
    Authorization: token && `Bearer ${token}`,
    "Content-Type": content?.type,
    "Idempotency-Key": options.idempotencyKey,
    "X-Organization-Id": inHeader(options.organizationId),
    "X-User-Id": inHeader(options.userId),
    "X-Factify-Organization-Id": inHeader(options.actAs),
  }).filter((header): header is [string, string] => header[1] !== undefined);

  return new Request(url, { method: route.method, headers, body: content?.body });
}

/** A header cannot carry every character that an external id can. */
function inHeader(reference: string | undefined): string | undefined {
  return reference && /[^!-~]/.test(reference) ? encodeURIComponent(reference) : reference;
}

function fillPath(template: string, values: Record<string, string>): string {
  return template.replace(/\{(\w+)\}/g, (_whole, name: string) => {
    const value = values[name];

    // A URL drops an empty or dotted segment, and the request would reach another route.
    if (!value || /^\.\.?$/.test(value)) throw new TypeError(`path.${name} must be an id.`);

    return encodeURIComponent(value);
  });
}

function encode(body: unknown): { type: string; body: string | Blob } | undefined {
  if (body === undefined) return undefined;
  if (typeof body === "string" || body instanceof Blob) return { type: "text/csv", body };

  return { type: "application/json", body: JSON.stringify(body) };
}
