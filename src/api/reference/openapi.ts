// The parts of an OpenAPI document that its examples are made from, and written to.

export type Json = string | number | boolean | null | Json[] | JsonObject;

export interface JsonObject {
  [name: string]: Json;
}

export interface Schema {
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  type?: string | string[];
  enum?: Json[];
  format?: string;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  default?: Json;
  example?: Json;
}

export type Content = Record<string, { schema: Schema; example?: Json; examples?: object }>;

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  schema: Schema;
  example?: Json;
}

export interface DocumentedOperation {
  operationId: string;
  parameters?: Parameter[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
  "x-audience"?: string;
  "x-codeSamples"?: { lang: string; label: string; source: string }[];
}

type PathItems = Record<string, Record<string, DocumentedOperation>>;

export interface OpenApiDocument {
  paths: PathItems;
  webhooks?: PathItems;
  components: { schemas: Record<string, Schema> };
}

export function operationsIn(items: PathItems = {}): DocumentedOperation[] {
  return Object.values(items).flatMap((methods) => Object.values(methods));
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
