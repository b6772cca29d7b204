import { z } from "zod";
import { anyOf, duration, environment, id, runOutcome, sample, searchQuery, timestamp } from "./fields.ts";
import { metadataFilter } from "./metadata.ts";

/** Matches without regard to case. `*` after the first character stands for any text. */
export const numberPatterns = anyOf(z.string().trim().max(500));

/** What analytics can compare runs by. */
export const split = z.enum(["station", "slot", "batch", "revision", "operator", "deployment"]);
export type Split = z.output<typeof split>;

/** What a run was made on, by and with. The lists of phases, measurements and logs take these too. */
export const runOriginFilters = {
  procedure_versions: numberPatterns,
  deployment_ids: anyOf(id),
  environments: anyOf(environment),
  serial_numbers: numberPatterns,
  samples: anyOf(z.enum(["production", ...sample.options])).describe("`production` is a unit that is no sample."),
  part_numbers: numberPatterns,
  revision_numbers: numberPatterns,
  batch_numbers: numberPatterns,
  created_by_user_ids: anyOf(id),
  created_by_station_ids: anyOf(id),
  operated_by_ids: anyOf(id),
};

/** The filters of the run list, which export and analytics share. Every bound is inclusive. */
export const runFilters = z.object({
  search_query: searchQuery.describe("Part of a serial number, or the start of a run's id."),
  ids: anyOf(id),
  outcomes: anyOf(runOutcome),
  procedure_ids: anyOf(id),
  unit_ids: anyOf(id),
  ...runOriginFilters,
  operators: anyOf(z.string()).describe("`operated_by` as it was sent."),
  slot_keys: anyOf(z.string()),
  marginal: z.boolean().optional(),
  partial: z.boolean().optional(),
  simulated: z.boolean().optional(),
  failed_phase: z.string().optional().describe("The last attempt of the phase of this name failed."),
  failed_measurement: z.string().optional(),
  retried_phase: z.string().optional().describe("The phase of this name took more than one attempt."),
  measured: z.string().optional().describe("It has the measurement of this key, with a value that fits `value_…`."),
  value_min: z.number().optional(),
  value_below: z.number().optional().describe("The one bound that is not inclusive."),
  value_text: z.string().optional().describe("A text, `true` or `false`."),
  in_phase: z.string().optional().describe("Keeps `measured` and `failed_measurement` to the phase of this name."),
  counted: z
    .enum(["first", "retest", "all"])
    .optional()
    .describe("Only runs that count toward yield: each unit's first, its later ones, or all."),
  lacking: anyOf(split).describe("It has none of these."),
  duration_min: duration.optional(),
  duration_max: duration.optional(),
  started_after: timestamp.optional(),
  started_before: timestamp.optional(),
  ended_after: timestamp.optional(),
  ended_before: timestamp.optional(),
  created_after: timestamp.optional(),
  created_before: timestamp.optional(),
  metadata: metadataFilter,
});
export type RunFilters = z.output<typeof runFilters>;
