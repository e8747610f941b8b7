import { z } from "@hono/zod-openapi";
import { codeField, requestCode, signIn } from "../../core/sign-in/by-code.ts";
import { chooseOrganization, signOut } from "../../core/sign-in/sessions.ts";
import { addressField } from "../../core/values/address.ts";
import { localeField, referenceField } from "../../core/values/fields.ts";
import { formatTime } from "../../core/values/time.ts";
import { clearSessionCookie, setSessionCookie } from "../../http/session-cookie.ts";
import { callerContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonBody, jsonReply, operation } from "../operation.ts";
import { presentUser, timestamp, userSchema } from "./objects/common.ts";

export const auth = createRouter();

const tags = ["Sign-in"];

auth.openapi(
  operation({
    operationId: "requestSignInCode",
    method: "post",
    path: "/v1/auth/codes",
    summary: "Mail a sign-in code",
    description:
      "The reply is the same for known and unknown addresses. The code works once, for 10 minutes and 5 guesses.",
    tags,
    audience: "public",
    request: {
      body: jsonBody(z.strictObject({ email: addressField, locale: localeField.optional() })),
    },
    responses: {
      202: jsonReply("The code is on its way.", z.object({ status: z.literal("queued") })),
    },
  }),
  async (c) => {
    const { email, locale } = c.req.valid("json");

    await requestCode(c.var.context, email, locale);

    return c.json({ status: "queued" as const }, 202);
  },
);

auth.openapi(
  operation({
    operationId: "createSession",
    method: "post",
    path: "/v1/auth/sessions",
    summary: "Trade a code for a session",
    description: "The token works as a bearer credential, and is also set as a cookie.",
    tags,
    audience: "public",
    errors: ["invalid_code"],
    request: { body: jsonBody(z.strictObject({ email: addressField, code: codeField })) },
    responses: {
      201: jsonReply(
        "The session.",
        z.object({ token: z.string(), expires_at: timestamp, user: userSchema }),
      ),
    },
  }),
  async (c) => {
    const { email, code } = c.req.valid("json");
    const session = await signIn(c.var.context, email, code);

    setSessionCookie(c, session);

    return c.json(
      {
        token: session.token,
        expires_at: formatTime(session.expiresAt),
        user: presentUser(session.user),
      },
      201,
    );
  },
);

auth.openapi(
  operation({
    operationId: "chooseSessionOrganization",
    method: "patch",
    path: "/v1/auth/sessions/current",
    summary: "Choose the session's organization",
    description: "Later calls that name no organization use this one.",
    tags,
    audience: "caller",
    errors: ["not_found"],
    request: { body: jsonBody(z.strictObject({ org_id: referenceField("org") })) },
    responses: { 204: { description: "It is chosen." } },
  }),
  async (c) => {
    await chooseOrganization(callerContext(c, { id: c.req.valid("json").org_id }));

    return c.body(null, 204);
  },
);

auth.openapi(
  operation({
    operationId: "deleteSession",
    method: "delete",
    path: "/v1/auth/sessions/current",
    summary: "Sign out",
    tags,
    audience: "caller",
    responses: { 204: { description: "The session is ended." } },
  }),
  async (c) => {
    await signOut(callerContext(c));
    clearSessionCookie(c);

    return c.body(null, 204);
  },
);
