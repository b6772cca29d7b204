import type { z } from "zod";
import { parseLeniently } from "../../core/format/parse-leniently.ts";
import { checked } from "../../core/format/problems.ts";

/** Gives the settings with their defaults, or throws with every fault, in the words that `jigline check` uses. */
export function checkConfig<Schema extends z.ZodType>(what: string, schema: Schema, config: unknown): z.output<Schema> {
  return checked(what, (problems) => parseLeniently(schema, config ?? {}, ["config"], problems));
}
