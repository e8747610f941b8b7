import {
  type ErrorCode,
  errorMessages,
  invalidField,
  UsherError,
} from "../../core/values/errors.ts";
import type { ErrorFormat } from "../dialect.ts";
import { compose, type Scene } from "./compose.ts";
import {
  type Content,
  isObject,
  type Json,
  type JsonObject,
  type OpenApiDocument,
  operationsIn,
} from "./openapi.ts";
import { now, requestId, valueOfMediaType } from "./values.ts";

/** Gives an example to each body and required parameter that has none. */
export function addExamples({ paths, webhooks, components }: OpenApiDocument): void {
  const { schemas } = components;

  for (const { operationId, parameters = [], requestBody, responses } of operationsIn(paths)) {
    const request: Scene = { schemas, place: operationId, isRequest: true, sent: {} };

    for (const parameter of parameters.filter(({ required }) => required)) {
      const place = `${operationId}.${parameter.name}`;

      parameter.example ??= compose(parameter.schema, { ...request, place });
    }

    illustrate(requestBody?.content, request);

    const sent = fieldsOf(requestBody?.content["application/json"]?.example);

    for (const { content } of Object.values(responses))
      illustrate(content, { ...request, isRequest: false, sent });
  }

  // A webhook's request is the service's to write, so it is as full as a reply.
  for (const { operationId, requestBody } of operationsIn(webhooks))
    illustrate(requestBody?.content, { schemas, place: operationId, isRequest: false, sent: {} });
}

function illustrate(content: Content = {}, scene: Scene): void {
  for (const [type, media] of Object.entries(content)) {
    if (media.examples || media.example !== undefined) continue;

    const example = valueOfMediaType[type] ?? compose(media.schema, scene);

    media.example =
      type.startsWith("text/") && isObject(example) ? JSON.stringify(example) : example;
  }
}

/** For a list, such as a bulk's, those of its first row. */
function fieldsOf(body: Json | undefined): JsonObject {
  if (!isObject(body)) return {};

  const [row] = Object.values(body).find(Array.isArray) ?? [];

  return isObject(row) ? row : body;
}

const exampleErrors: Partial<Record<ErrorCode, () => UsherError>> = {
  invalid_request: () => invalidField("email", "An address needs a name, an @ and a domain."),
  rate_limited: () => new UsherError("rate_limited", undefined, { retryAfterSeconds: 30 }),
  invitation_expired: () => ofInvitation("invitation_expired", "expired"),
  invitation_not_pending: () => ofInvitation("invitation_not_pending", "accepted"),
};

const ofInvitation = (code: ErrorCode, invitationStatus: string) =>
  new UsherError(code, undefined, { invitationStatus });

/** An example for each code, written by what writes the real replies. */
export function errorExamples(format: ErrorFormat): Record<string, object> {
  return Object.fromEntries(
    (Object.keys(errorMessages) as ErrorCode[]).map((code) => {
      const error = exampleErrors[code]?.() ?? new UsherError(code);
      const value = format.body(error, { requestId, now: Date.parse(now) });

      return [code, { summary: code, value }];
    }),
  );
}
