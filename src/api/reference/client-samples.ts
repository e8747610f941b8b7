import {
  type DocumentedOperation,
  isObject,
  type Json,
  type JsonObject,
  type OpenApiDocument,
  operationsIn,
} from "./openapi.ts";

const lineWidth = 36;

/** Shows each operation as a call of the typed client, with the examples that it has by now. */
export function addClientSamples({ paths }: OpenApiDocument, baseUrl: string): void {
  for (const operation of operationsIn(paths)) {
    const source = clientSample(operation, baseUrl);

    operation["x-codeSamples"] = [{ lang: "typescript", label: "usher-client", source }];
  }
}

function clientSample(operation: DocumentedOperation, baseUrl: string): string {
  const { operationId, responses, "x-audience": audience } = operation;

  const key = audience === "app" || audience === "staff" ? "USHER_APP_KEY" : "USHER_KEY";
  const token = audience === "public" ? "" : `\n  token: process.env.${key},`;

  const input = inputOf(operation);
  const call = `usher.${operationId}(${Object.keys(input).length > 0 ? literal(input) : ""})`;

  return `import { createClient } from "usher-client";

const usher = createClient({
  baseUrl: ${JSON.stringify(baseUrl)},${token}
});

${"204" in responses ? "" : "const reply = "}await ${call};`;
}

function inputOf({ parameters = [], requestBody }: DocumentedOperation): JsonObject {
  const input: JsonObject = {};

  for (const part of ["path", "query"]) {
    const fields = parameters
      .filter((parameter) => parameter.in === part && parameter.required)
      .map(({ name, example }) => [name, example]);

    if (fields.length > 0) input[part] = Object.fromEntries(fields);
  }

  const body = Object.values(requestBody?.content ?? {})[0]?.example;

  return body === undefined ? input : { ...input, body };
}

/** The value as a person would write it in JavaScript. */
function literal(value: Json, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);

  const inner = `${indent}  `;
  const [open, close, gap] = isObject(value) ? ["{", "}", " "] : ["[", "]", ""];

  const parts = isObject(value)
    ? Object.entries(value).map(([name, field]) => `${keyOf(name)}: ${literal(field, inner)}`)
    : value.map((item) => literal(item, inner));

  if (parts.length === 0) return open + close;

  const line = open + gap + parts.join(", ") + gap + close;
  if (indent && !line.includes("\n") && indent.length + line.length <= lineWidth) return line;

  return `${open}\n${parts.map((part) => `${inner}${part},\n`).join("")}${indent}${close}`;
}

const keyOf = (name: string) => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name));
