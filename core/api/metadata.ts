import { z } from "zod";
import { LIMITS } from "./limits.ts";

const key = z.string().regex(/^[A-Za-z0-9_.:+-]{1,40}$/);
const value = z.union([z.string().max(50_000), z.number(), z.boolean()], {
  error: "Expected text, a number, true or false.",
});
const KEY_RULE = { error: "A key is 1 to 40 letters, digits or any of _ . : + -" };

export const metadata = z
  .record(key, value, KEY_RULE)
  .refine((map) => Object.keys(map).length <= LIMITS.metadataKeys, `At most ${LIMITS.metadataKeys} keys are allowed.`);

export const metadataChanges = z.record(key, value.nullable(), KEY_RULE).describe("Null removes a key.");

const condition = z.strictObject({
  eq: value.optional(),
  in: z.array(z.string()).max(LIMITS.filterValues).optional(),
  contains: z.string().optional(),
  gte: z.number().optional(),
  lte: z.number().optional(),
  gt: z.number().optional(),
  lt: z.number().optional(),
});

export const metadataFilter = z.record(key, condition, KEY_RULE).optional().describe("JSON in the query string.");
export type MetadataFilter = z.output<typeof metadataFilter>;
