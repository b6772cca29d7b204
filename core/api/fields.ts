import { z } from "zod";
import { CHECK_OUTCOMES, LOG_LEVELS, RUN_OUTCOMES } from "../run/outcomes.ts";
import { LONGEST_BATCH_NUMBER, LONGEST_IDENTIFIER } from "../run/record-rules.ts";
import { ISO_DURATION } from "./iso-duration.ts";
import { LIMITS } from "./limits.ts";

export const NIL_ID = "00000000-0000-0000-0000-000000000000";
export const id = z.guid().toLowerCase();

/** A time with no offset is taken as UTC: Python's naive datetimes arrive so. */
export const timestamp = z.union([z.iso.datetime({ offset: true, local: true }), z.iso.date()], {
  error: "Expected an ISO 8601 time, such as 2026-01-31T08:00:00Z.",
});

const FIRST_TIME = Date.parse("0001-01-01T00:00:00Z");
const LAST_TIME = Date.parse("9999-12-31T23:59:59.999Z");

/** An unset .NET time with an offset falls in year 0, which Python cannot read: one such run would break every list. */
export function dateOf(time: string): Date {
  const exact = Date.parse(/T[\d:.]+$/.test(time) ? `${time}Z` : time);
  return new Date(Math.min(Math.max(exact, FIRST_TIME), LAST_TIME));
}

export const duration = z
  .string()
  .refine((text) => ISO_DURATION.test(text), "Expected an ISO 8601 duration, such as PT3.5S.")
  .meta({ format: "duration", description: "An ISO 8601 duration, such as PT3.5S." });

export function text(max: number): z.ZodString {
  return z.string().trim().min(1).max(max);
}

/** A new serial, part, revision or version number. */
export const number = text(LONGEST_IDENTIFIER);
export const batchNumber = text(LONGEST_BATCH_NUMBER);
/** Names something that exists, so one that is too long is simply not found. */
export const knownNumber = text(500);

export const runOutcome = z.enum(RUN_OUTCOMES);
export const phaseOutcome = z.enum(["PASS", "FAIL", "SKIP", "ERROR"]);
export const checkOutcome = z.enum(CHECK_OUTCOMES);
export const logLevel = z.enum(LOG_LEVELS);
export const environment = z.enum(["production", "preview", "development"]);
export const sample = z.enum(["golden", "failing", "ignored"]);

/** A filter that matches any of several values. In a query string its key repeats. */
export function anyOf<Item extends z.ZodType>(item: Item): z.ZodOptional<z.ZodArray<Item>> {
  return z.array(item).max(LIMITS.filterValues).optional();
}

export const searchQuery = z.string().trim().max(500).optional();

export const paging = {
  limit: z.int().min(1).max(LIMITS.pageSize).default(50),
  cursor: z.int().min(0).max(2_000_000_000).default(0).describe("The `next_cursor` of the page before."),
};

export const sortOrder = z.enum(["asc", "desc"]).default("desc");

export function pageOf<Item extends z.ZodType>(item: Item) {
  const total = z.int().optional().describe("Only with `include_total`.");
  return z.object({
    data: z.array(item),
    meta: z.object({ has_more: z.boolean(), next_cursor: z.int().nullable(), total }),
  });
}

export const nothing = z.object({});
export const justId = z.object({ id });
/** Older clients read `ids` and newer ones `id`. */
export const deletedIds = z.object({ id: z.array(id), ids: z.array(id) });

export const named = z.object({ id, name: z.string() });
export const numbered = z.object({ id, number: z.string() });
export const person = named.extend({ email: z.string() });
export const partOfUnit = numbered.extend({ name: z.string(), revision: numbered });
export const creation = {
  created_at: z.string(),
  created_by_user: person.nullable(),
  created_by_station: named.nullable(),
};
