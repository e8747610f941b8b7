import { idPattern } from "../core/ids.ts";
import { actingAsHeader, organizationHeader } from "./caller.ts";
import type { Dialect } from "./dialect.ts";

const organizationId = { type: "string", pattern: idPattern("org").source } as const;

const header = (description: string, type: "string" | "integer") => ({
  description,
  schema: { type },
});

const sharedComponents = {
  securitySchemes: {
    bearer: {
      type: "http",
      scheme: "bearer",
      description: "An API key, a session token, or a JWT from a configured issuer.",
    },
    session: {
      type: "apiKey",
      in: "cookie",
      name: "__Host-usher_session",
      description:
        "The session cookie, which has no prefix over plain HTTP. Writes must come from the service's own origin.",
    },
  },

  parameters: {
    Organization: {
      in: "header",
      name: organizationHeader,
      description:
        "Which of the caller's organizations. Not needed with an API key, or for someone who has only one.",
      schema: organizationId,
    },
    ActingAs: {
      in: "header",
      name: actingAsHeader,
      description:
        "Staff only: act as an owner of this organization. Anyone else who sends it gets 403.",
      schema: organizationId,
    },
    IdempotencyKey: {
      in: "header",
      name: "Idempotency-Key",
      description:
        "For 24 hours, the same request with this key gets the first reply and changes nothing.",
      schema: { type: "string", minLength: 1, maxLength: 255 },
    },
  },

  headers: {
    "X-Request-Id": header("Names this request in the logs and the audit log.", "string"),
    "X-RateLimit-Limit": header("Requests of this kind allowed in a minute.", "integer"),
    "X-RateLimit-Remaining": header("Requests left in this minute.", "integer"),
    "X-RateLimit-Reset": header("When the minute ends, in Unix seconds.", "integer"),
    "Retry-After": header("Seconds to wait before trying again.", "integer"),
    "Idempotent-Replayed": header(
      "`true` when this is the stored reply to an earlier request.",
      "string",
    ),
  },
};

/** The dialect's OpenAPI 3.1 document, generated from its routes. */
export function documentFor({ title, description, tags, router }: Dialect): object {
  const document = router.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title, description, version: "1" },
    servers: [{ url: "/" }],
    tags: Object.entries(tags).map(([name, text]) => ({ name, description: text })),
  });

  const paths = JSON.stringify(document.paths);

  const inUse = (kind: "parameters" | "headers") =>
    Object.fromEntries(
      Object.entries(sharedComponents[kind]).filter(([name]) =>
        paths.includes(`/${kind}/${name}"`),
      ),
    );

  return {
    ...document,
    components: {
      ...document.components,
      ...sharedComponents,
      parameters: inUse("parameters"),
      headers: inUse("headers"),
    },
  };
}
