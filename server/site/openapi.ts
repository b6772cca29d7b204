import { z } from "zod";
import { errorBody } from "../../core/api/error-body.ts";
import { isDownload, type Operation, pathKeys, takesJsonBody } from "../../core/api/operation.ts";
import type { Rule } from "../../core/api/rules.ts";
import { OPERATIONS } from "../../core/api/table.ts";
import { VERSION } from "../../core/version.ts";

export type Schema = z.core.JSONSchema.BaseSchema;
type Content = Record<string, { schema: Schema }>;

export interface Parameter {
  name: string;
  in: "path" | "query";
  required: boolean;
  schema?: Schema;
  content?: Content;
}

export interface DescribedOperation {
  operationId: string;
  summary: string;
  tags: string[];
  "x-allow": Rule;
  security?: [];
  parameters: Parameter[];
  requestBody?: { required: true; content: Content };
  responses: { 200: { description: string; content: Content }; default: { $ref: string } };
}

const BYTES: Schema = { type: "string", format: "binary" };

/** A format says what its long pattern would, and the bounds of a safe integer say nothing. */
function tidy({ jsonSchema }: { jsonSchema: Schema }): void {
  if (jsonSchema.format) delete jsonSchema.pattern;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  // Later releases may add fields to any answer.
  if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
}

function schemaOf(schema: z.ZodType, io: "input" | "output"): Schema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: "any", override: tidy });
  return rest;
}

function json(schema: Schema): Content {
  return { "application/json": { schema } };
}

function inputOf(operation: Operation): Pick<DescribedOperation, "parameters" | "requestBody"> {
  const { properties = {}, required = [] } = schemaOf(operation.input, "input");
  const inPath = pathKeys(operation);
  const inBody = (name: string) => takesJsonBody(operation) && !inPath.includes(name);
  const fields = Object.entries(properties) as [string, Schema][];
  const parameters = fields
    .filter(([name]) => !inBody(name))
    .map(([name, schema]): Parameter => {
      const place = { name, in: inPath.includes(name) ? "path" : "query", required: required.includes(name) } as const;
      return schema.type === "object" ? { ...place, content: json(schema) } : { ...place, schema };
    });
  if (operation.rawBody) return { parameters, requestBody: { required: true, content: { "*/*": { schema: BYTES } } } };
  const body = fields.filter(([name]) => inBody(name));
  if (body.length === 0) return { parameters };
  const schema: Schema = { type: "object", properties: Object.fromEntries(body), required: required.filter(inBody) };
  return { parameters, requestBody: { required: true, content: json(schema) } };
}

function describe(name: string, operation: Operation): DescribedOperation {
  const { summary, allow, output } = operation;
  const content = isDownload(output) ? { [output.contentType]: { schema: BYTES } } : json(schemaOf(output, "output"));
  return {
    operationId: name,
    summary,
    tags: name.split(".").slice(0, 1),
    "x-allow": allow,
    ...(allow.includes("anonymous") && { security: [] }),
    ...inputOf(operation),
    responses: { 200: { description: "Success.", content }, default: { $ref: "#/components/responses/Error" } },
  };
}

function build() {
  const paths: Record<string, Record<string, DescribedOperation>> = {};
  for (const [name, operation] of Object.entries<Operation>(OPERATIONS)) {
    paths[operation.path] = { ...paths[operation.path], [operation.method.toLowerCase()]: describe(name, operation) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Jigline", version: VERSION, license: { name: "MIT", identifier: "MIT" } },
    servers: [{ url: "/api" }],
    security: [{ apiKey: [] }],
    paths,
    components: {
      securitySchemes: { apiKey: { type: "http", scheme: "bearer" } },
      responses: { Error: { description: "A refusal or a fault.", content: json(schemaOf(errorBody, "output")) } },
    },
  };
}

export type OpenApiDocument = ReturnType<typeof build>;

let built: OpenApiDocument | undefined;

export function openApiDocument(): OpenApiDocument {
  built ??= build();
  return built;
}
