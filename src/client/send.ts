import { type Failure, isFailure, UsherApiError, UsherConnectionError } from "./errors.ts";
import { type Problem, routes } from "./generated.ts";
import type { Options } from "./options.ts";
import { type AnyInput, buildRequest, type Route } from "./request.ts";

const harmlessToRepeat: Route[] = [
  routes.saveUser,
  routes.importOrganizations,
  routes.createMembershipToken,
];

/** One call, with its retries. */
export async function send(route: Route, input: AnyInput, given: Options): Promise<unknown> {
  const { retries = 2, maxRetryWaitMs = 60_000, signal } = given;
  const idempotencyKey = given.idempotencyKey ?? (route.idempotent ? keyFor(input) : undefined);
  const options = { ...given, idempotencyKey };

  for (let retry = 0; ; retry++) {
    signal?.throwIfAborted();

    try {
      return await tryOnce(await buildRequest(route, input, options), options);
    } catch (error) {
      signal?.throwIfAborted();
      if (retry >= retries || !isFailure(error) || !mayRetry(route, error)) throw error;
      if ((error.retryAfterMs ?? 0) > maxRetryWaitMs) throw error;

      await sleep(error.retryAfterMs ?? Math.min(backoffMs(retry), maxRetryWaitMs), signal);
    }
  }
}

/** A key in the body serves as it is, and a different one in the header would be refused. */
function keyFor({ body }: AnyInput): string | undefined {
  return Object(body).idempotency_key ? undefined : crypto.randomUUID();
}

function mayRetry(route: Route, failure: Failure): boolean {
  const code = failure instanceof UsherApiError ? failure.code : undefined;

  // These two promise that nothing was done.
  if (failure.status === 429 || code === "concurrent_change") return true;

  const isPassing = (failure.status ?? 500) >= 500 && code !== "misconfigured";

  return (
    isPassing && (route.method === "GET" || route.idempotent || harmlessToRepeat.includes(route))
  );
}

function backoffMs(retry: number): number {
  return 250 * 2 ** retry * (1 + Math.random());
}

async function tryOnce(request: Request, options: Options): Promise<unknown> {
  const { fetch: transport = fetch, timeoutMs = 30_000 } = options;
  const deadline = AbortSignal.timeout(timeoutMs);
  const signal = options.signal ? AbortSignal.any([options.signal, deadline]) : deadline;

  const { response, body } = await read(transport, new Request(request, { signal }));

  // A proxy's login page is a 200 too, and the call has then done nothing.
  const isOurs =
    response.status === 204 || ["application/json", "text/csv"].includes(mediaTypeOf(response));

  if (response.ok && isOurs) return body;
  if (mediaTypeOf(response) === "application/problem+json")
    throw new UsherApiError(body as Problem, response.headers);

  throw new UsherConnectionError(`Something other than Usher answered ${response.status}.`, {
    response,
  });
}

async function read(transport: (request: Request) => Promise<Response>, request: Request) {
  try {
    const response = await transport(request);
    const text = await response.text();
    const body: unknown = mediaTypeOf(response).endsWith("json") ? JSON.parse(text) : text;

    return { response, body: response.status === 204 ? undefined : body };
  } catch (cause) {
    throw new UsherConnectionError(`No answer came from ${new URL(request.url).origin}.`, {
      cause,
    });
  }
}

function mediaTypeOf(response: Response): string {
  return response.headers.get("Content-Type")?.split(";")[0] ?? "";
}

/** Ends early on an abort, which the caller then throws. */
function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener("abort", wake);

    function wake() {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    }
  });
}
