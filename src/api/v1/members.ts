import { z } from "@hono/zod-openapi";
import { changeRole } from "../../core/members/change-role.ts";
import { listMembers } from "../../core/members/list.ts";
import { removeMember } from "../../core/members/remove.ts";
import { transferOwnership } from "../../core/members/transfer.ts";
import { idField, roleField, textField } from "../../core/values/fields.ts";
import { callerContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonBody, jsonReply, operation } from "../operation.ts";
import { pageRequest } from "../query.ts";
import { pageSchema, paging, presentPage } from "./objects/common.ts";
import { memberSchema, presentMember } from "./objects/organization.ts";

export const members = createRouter();

const tags = ["Members"];
const params = z.object({ user_id: idField("usr") });

members.openapi(
  operation({
    operationId: "listMembers",
    method: "get",
    path: "/v1/organization/members",
    summary: "List members",
    tags,
    audience: "organization",
    request: {
      query: paging.extend({
        role: roleField.optional(),
        search: textField
          .max(255)
          .optional()
          .meta({ description: "Part of a name or an address." }),
      }),
    },
    responses: { 200: jsonReply("A page of members.", pageSchema(memberSchema)) },
  }),
  async (c) => {
    const query = c.req.valid("query");
    const page = await listMembers(callerContext(c), query, pageRequest(query));

    return c.json(presentPage(page, presentMember), 200);
  },
);

members.openapi(
  operation({
    operationId: "updateMember",
    method: "patch",
    path: "/v1/organization/members/{user_id}",
    summary: "Change a member's role",
    description: "A demotion revokes the invitations and links that they could no longer issue.",
    tags,
    audience: "organization",
    errors: ["last_owner"],
    request: { params, body: jsonBody(z.strictObject({ role: roleField })) },
    responses: { 204: { description: "They have the role." } },
  }),
  async (c) => {
    await changeRole(callerContext(c), c.req.valid("param").user_id, c.req.valid("json").role);

    return c.body(null, 204);
  },
);

members.openapi(
  operation({
    operationId: "removeMember",
    method: "delete",
    path: "/v1/organization/members/{user_id}",
    summary: "Remove a member, or leave",
    description: "Their API keys, pending invitations and links in this organization are revoked.",
    tags,
    audience: "organization",
    errors: ["last_owner"],
    request: { params },
    responses: { 204: { description: "They are no longer a member." } },
  }),
  async (c) => {
    await removeMember(callerContext(c), c.req.valid("param").user_id);

    return c.body(null, 204);
  },
);

members.openapi(
  operation({
    operationId: "transferOwnership",
    method: "post",
    path: "/v1/organization/transfer-ownership",
    summary: "Transfer ownership",
    description:
      "The member becomes an owner and the caller an admin. When staff do it, every former owner becomes an admin.",
    tags,
    audience: "organization",
    request: { body: jsonBody(z.strictObject({ user_id: idField("usr") })) },
    responses: { 200: jsonReply("The new owner.", memberSchema) },
  }),
  async (c) =>
    c.json(
      presentMember(await transferOwnership(callerContext(c), c.req.valid("json").user_id)),
      200,
    ),
);
