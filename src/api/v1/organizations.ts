import { z } from "@hono/zod-openapi";
import { createOrganization } from "../../core/organizations/create.ts";
import { listOrganizations, searchAllOrganizations } from "../../core/organizations/list.ts";
import { addressField } from "../../core/values/address.ts";
import { nameField, slugField, textField } from "../../core/values/fields.ts";
import { callerContext, idempotentContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonBody, jsonReply, operation } from "../operation.ts";
import { flag, pageRequest } from "../query.ts";
import { idempotencyKey, pageSchema, paging, presentPage } from "./objects/common.ts";
import { organizationSchema, presentOrganization } from "./objects/organization.ts";

export const organizations = createRouter();

const tags = ["Organizations"];

organizations.openapi(
  operation({
    operationId: "createOrganization",
    method: "post",
    path: "/v1/organizations",
    summary: "Create an organization",
    description: "For staff, unless the ORGANIZATION_CREATION setting is `anyone`.",
    tags,
    audience: "caller",
    idempotent: true,
    errors: ["slug_taken"],
    request: {
      body: jsonBody(
        z.strictObject({
          name: nameField.meta({ example: "Acme" }),
          slug: slugField.optional(),
          owner_email: addressField
            .optional()
            .meta({ description: "Staff only. The caller is the owner otherwise." }),
          ...idempotencyKey,
        }),
      ),
    },
    responses: { 201: jsonReply("The organization.", organizationSchema) },
  }),
  async (c) => {
    const body = c.req.valid("json");
    const context = await idempotentContext(c, body);
    const organization = await createOrganization(context, {
      name: body.name,
      slug: body.slug,
      owner: body.owner_email,
    });

    return c.json(presentOrganization(organization), 201);
  },
);

organizations.openapi(
  operation({
    operationId: "listOrganizations",
    method: "get",
    path: "/v1/organizations",
    summary: "List organizations",
    tags,
    audience: "caller",
    request: {
      query: paging.extend({
        search: textField
          .max(255)
          .optional()
          .meta({ description: "Part of a name or slug, or a whole id." }),
        all: flag
          .optional()
          .meta({ description: "Staff only: every organization, not only the caller's." }),
      }),
    },
    responses: { 200: jsonReply("A page of organizations.", pageSchema(organizationSchema)) },
  }),
  async (c) => {
    const query = c.req.valid("query");
    const context = callerContext(c);

    const page = query.all
      ? await searchAllOrganizations(context, query.search, pageRequest(query))
      : await listOrganizations(context, { search: query.search }, pageRequest(query));

    return c.json(presentPage(page, presentOrganization), 200);
  },
);
