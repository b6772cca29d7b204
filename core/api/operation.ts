import type { z } from "zod";
import type { Rule } from "./rules.ts";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** The answer is not JSON. The handler returns a `Response`, and so does the client. */
export interface Download {
  contentType: string;
}

export interface Operation<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodType | Download = z.ZodType | Download,
> {
  method: Method;
  /** Under `/api`, such as `/v2/runs/{id}`. */
  path: string;
  summary: string;
  allow: Rule;
  /** One flat object. Keys named in the path go there; the rest are the query (GET, DELETE, raw bodies) or the body. */
  input: Input;
  output: Output;
  /** The body is bytes, which the handler reads from `request`. */
  rawBody?: boolean;
  /** Default `LIMITS.bodyBytes`. */
  maxBodyBytes?: number;
}

export function defineOperation<Input extends z.ZodObject, Output extends z.ZodType | Download>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> {
  return operation;
}

export function isDownload(output: Operation["output"]): output is Download {
  return "contentType" in output;
}

export function pathKeys({ path }: Operation): string[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map((match) => match[1] as string);
}

export function takesJsonBody({ method, rawBody }: Operation): boolean {
  return !rawBody && method !== "GET" && method !== "DELETE";
}
