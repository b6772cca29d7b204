import { buildLimits } from "../format/build/limits.ts";
import type { Measurement, Validator } from "../format/measurement.ts";
import { parseLeniently } from "../format/parse-leniently.ts";
import { checked } from "../format/problems.ts";
import { limitsSchema } from "../format/schema/measurement-schema.ts";

/** Limits of one kind replace each other: a lower bound, an upper bound, an equality, a pattern. */
function kindOf({ operator, is_decisive }: Validator): string {
  return `${operator?.replace(/(?<=[<>])=/, "")} ${is_decisive}`;
}

/**
 * For `phase.limits(key, {min, max})`, which takes every limit key of a measurement. Each new limit replaces the
 * declared one of its kind, and the others still hold.
 */
export function withLimits(spec: Measurement, limits: unknown): Measurement {
  return checked(`phase.limits for "${spec.key}"`, (problems) => {
    const written = parseLeniently(limitsSchema, limits, [], problems);
    const added = written ? buildLimits(written, [], { problems, references: [] }) : [];
    // `{max: undefined}` is a lookup that found nothing. Taking it for "no maximum" could pass a bad unit.
    for (const [key, value] of Object.entries(written ?? {})) {
      if (value === undefined) problems.error([key], `"${key}" is undefined.`);
    }
    if (added.length === 0 && problems.errors.length === 0) problems.error([], 'Give a limit, such as "min" or "max".');
    const replaced = new Set(added.filter((validator) => validator.operator).map(kindOf));
    return {
      ...spec,
      validators: [...spec.validators.filter((declared) => !replaced.has(kindOf(declared))), ...added],
    };
  });
}
