import { z } from "@hono/zod-openapi";
import { expect, test } from "vitest";
import { createRouter } from "../../../../src/api/dialect.ts";
import { documentFor } from "../../../../src/api/document.ts";
import { dialects } from "../../../../src/api/index.ts";
import { jsonBody, jsonReply, operation } from "../../../../src/api/operation.ts";
import { timestamp } from "../../../../src/api/v1/objects/common.ts";
import { startApp } from "../../../support/app.ts";
import { operations, validatorFor } from "../../../support/contract.ts";

const app = startApp();
const [{ document: v1 }] = operations;

const webhooks = Object.values(v1.webhooks).map(({ post }) => ({ ...post, document: v1 }));
const named = (id) => [...operations, ...webhooks].find(({ operationId }) => operationId === id);

const exampleIn = ({ content }) => Object.values(content)[0].example;
const requestOf = (id) => exampleIn(named(id).requestBody);
const replyOf = (id) => exampleIn(Object.values(named(id).responses)[0]);

function examplesOf(document, { example, examples = {} }) {
  const shared = Object.keys(examples).map((name) => document.components.examples[name].value);

  return example === undefined ? shared : [example];
}

test("every body and required parameter has examples, and its schema allows each", () => {
  for (const each of [...operations, ...webhooks]) {
    const { operationId, document, parameters = [], requestBody = {}, responses } = each;

    const holders = [requestBody, ...Object.values(responses)]
      .flatMap(({ content = {} }) => Object.values(content))
      .concat(parameters.filter(({ required }) => required));

    for (const holder of holders) {
      const examples = examplesOf(document, holder);
      expect(examples.length, operationId).toBeGreaterThan(0);

      for (const example of examples)
        expect(validatorFor(document, holder.schema).validate(example).errors, operationId).toEqual(
          [],
        );
    }
  }
});

test("a request's example also passes the route's own checks, which a document cannot state", () => {
  const routes = dialects.flatMap(({ router }) => router.openAPIRegistry.definitions);

  for (const { route } of routes) {
    const schema = route?.request?.body?.content["application/json"]?.schema;

    if (schema?.safeParse)
      expect(
        schema.safeParse(requestOf(route.operationId)).error,
        route.operationId,
      ).toBeUndefined();
  }
});

test("each error that an operation names has an example, with the reply's status", () => {
  const { responses } = named("createInvitation");

  for (const [status, { description, content }] of Object.entries(responses)) {
    if (status < 400) continue;

    const codes = [...description.matchAll(/^- `(\w+)`/gm)].map(([, code]) => code);
    const examples = examplesOf(v1, content["application/problem+json"]);

    expect(examples).toMatchObject(codes.map((code) => ({ code, status: Number(status) })));
  }
});

test("an example makes sense: a reply follows its request, and what has not happened has no time", () => {
  const invitation = replyOf("createInvitation");

  expect(invitation).toMatchObject({ ...requestOf("createInvitation"), status: "pending" });
  expect(invitation).toMatchObject({ accepted_at: null, declined_at: null, revoked_at: null });
  expect(invitation.expires_at > invitation.created_at).toBe(true);
  expect(invitation.sender.id).toBe(invitation.invited_by);
  expect(replyOf("getInvitation").sender.email).not.toBe(replyOf("getInvitation").email);

  expect(replyOf("acceptInvitationByToken").status).toBe("accepted");
  expect(replyOf("linkFortyListInvitations")[0]).not.toHaveProperty("accepted_at");
  expect(replyOf("createInvitationsInBulk").items[0]).not.toHaveProperty("error");
  expect(replyOf("factifyRevokeApiKey").api_key).toMatchObject({
    is_active: false,
    revoked_at: expect.any(String),
  });

  expect(replyOf("getWebhookDelivery").payload).toEqual(requestOf("onWebhookTested"));
  expect(requestOf("onMemberRoleChanged").data).toMatchObject({
    role: "admin",
    previous_role: "member",
  });
});

test("the examples of a file and of a refused field are what the service really sends", async () => {
  const { owner } = await app.createTeam();
  const heading = (text) => text.trim().split(/\r?\n/)[0];

  const refusal = await owner.post(named("createInvitation").path, {
    email: "ana",
    role: "member",
  });

  for (const id of ["exportInvitations", "exportEvents"])
    expect(heading(replyOf(id))).toBe(heading((await owner.get(named(id).path)).text));

  expect(v1.components.examples.invalid_request.value).toEqual({
    ...refusal.body,
    request_id: expect.any(String),
  });
});

test("a new route has examples and a client sample without being given any", () => {
  const router = createRouter();
  const fields = { name: z.string(), seats: z.int().min(5), contact: z.email() };
  const desk = z.object({ ...fields, created_at: timestamp, closed_at: timestamp.nullable() });

  router.openAPIRegistry.registerPath(
    operation({
      operationId: "createDesk",
      method: "post",
      path: "/v1/desks",
      audience: "organization",
      request: { body: jsonBody(z.object({ ...fields, note: z.string().optional() })) },
      responses: { 201: jsonReply("The desk.", desk) },
    }),
  );

  const { post } = documentFor({ ...dialects[0], router }).paths["/v1/desks"];
  const sent = { name: "Design", seats: 5, contact: "ana@example.com" };

  expect(exampleIn(post.requestBody)).toEqual(sent);
  expect(exampleIn(post.responses[201])).toEqual({
    ...sent,
    created_at: "2027-01-15T09:30:00.000Z",
    closed_at: null,
  });
  expect(post["x-codeSamples"][0].source).toContain("await usher.createDesk({\n  body: {");
});
