import { LIMITS } from "../../core/api/limits.ts";
import type { MetadataFilter } from "../../core/api/metadata.ts";
import type { Metadata } from "../../core/run/parts.ts";
import { invalid } from "../api/refusals.ts";
import type { Conditions } from "./conditions.ts";

const BOUNDS = { gte: ">=", lte: "<=", gt: ">", lt: "<" } as const;

/** For a `jsonb` column. */
export function filterByMetadata(where: Conditions, column: string, filter: MetadataFilter): void {
  for (const [key, condition] of Object.entries(filter ?? {})) {
    const value = `(${column} -> ${where.parameter(key)}::text)`;
    const text = `(${value} #>> '{}')`;
    where.add(`${value} IS NOT NULL`);
    if (condition.eq !== undefined) where.compare(value, "=", JSON.stringify(condition.eq));
    where.anyOf(text, condition.in);
    where.contains([text], condition.contains);
    for (const [bound, operator] of Object.entries(BOUNDS)) {
      const number = `CASE jsonb_typeof(${value}) WHEN 'number' THEN ${value}::float8 END`;
      where.compare(number, operator, condition[bound as keyof typeof BOUNDS]);
    }
  }
}

/** Null removes a key. */
export function changedMetadata(stored: unknown, changes: Record<string, Metadata[string] | null> = {}): Metadata {
  const entries = Object.entries({ ...(stored as Metadata), ...changes }).filter(([, value]) => value !== null);
  if (entries.length > Math.max(LIMITS.metadataKeys, Object.keys(stored as Metadata).length)) {
    throw invalid("metadata", `metadata would have ${entries.length} keys, and the limit is ${LIMITS.metadataKeys}.`);
  }
  return Object.fromEntries(entries) as Metadata;
}
