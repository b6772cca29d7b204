// What TofuPilot's newer clients send. They refuse a run that comes back without these lists.
import { z } from "zod";

const origin = {
  key: z.string(),
  variable_id: z.string().nullable().default(null),
  version: z.int().nullable().default(null),
  source: z.string().nullable().default(null),
};

export const runValues = z.object({
  config: z.array(z.object({ ...origin, value: z.union([z.string(), z.number(), z.boolean()]) })),
  secrets: z.array(z.object(origin)).describe("Which were used. A value is never stored."),
});
export type RunValues = z.output<typeof runValues>;
