import { z } from "@hono/zod-openapi";
import { issueMembershipToken, tokenSeconds } from "../../core/members/token.ts";
import { formatTime } from "../../core/values/time.ts";
import { callerContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonReply, operation, optionalJsonBody } from "../operation.ts";
import { timestamp } from "./objects/common.ts";

export const tokens = createRouter();

const tags = ["Members"];

const keySchema = z.object({
  kty: z.literal("OKP"),
  crv: z.literal("Ed25519"),
  alg: z.literal("EdDSA"),
  use: z.literal("sig"),
  kid: z.string().meta({ example: "11qYAYKxCrfV" }),
  x: z.string().meta({ example: "11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo" }),
});

tokens.openapi(
  operation({
    operationId: "createMembershipToken",
    method: "post",
    path: "/v1/organization/tokens",
    summary: "Get a token of the caller's membership",
    description:
      "A JWT that your app verifies offline. It stays valid until it expires, even if they are removed. It is never a credential for Usher.",
    tags,
    audience: "organization",
    request: {
      body: optionalJsonBody(
        z.strictObject({
          expires_in: z
            .int()
            .min(1)
            .max(tokenSeconds.most)
            .optional()
            .meta({ description: `Seconds. ${tokenSeconds.usual} by default.`, example: 300 }),
        }),
      ),
    },
    responses: {
      201: jsonReply(
        "The token.",
        z.object({
          token: z.string().meta({ example: "eyJhbGciOiJFZERTQSJ9.eyJyb2xlIjoiYWRtaW4ifQ.c2ln" }),
          expires_at: timestamp,
        }),
      ),
    },
  }),
  async (c) => {
    const { token, expiresAt } = await issueMembershipToken(
      callerContext(c),
      c.req.valid("json").expires_in,
    );

    return c.json({ token, expires_at: formatTime(expiresAt) }, 201);
  },
);

tokens.openapi(
  operation({
    operationId: "getJwks",
    method: "get",
    path: "/.well-known/jwks.json",
    summary: "Get the keys that verify membership tokens",
    tags,
    audience: "public",
    responses: {
      200: jsonReply("A key for each of SECRET_KEYS.", z.object({ keys: z.array(keySchema) })),
    },
  }),
  async (c) => {
    const keys = await c.var.context.keyring.tokenKeys();

    return c.json({ keys: keys.map((key) => key.publicJwk) }, 200);
  },
);
