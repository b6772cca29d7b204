import { createHash } from "node:crypto";
import type { Pool } from "pg";
import type { RecordValidator } from "../../../core/run/record.ts";
import { select } from "../../database/sql.ts";
import type { Declared } from "../stored-measurement.ts";
import type { RunRows } from "./rows.ts";

const CACHE_CHARACTERS = 16_000_000;

/** Ids by procedure, then by the definition's text. A definition never changes, so the cache is never stale. */
interface Cache {
  procedures: Map<string, Map<string, number>>;
  characters: number;
}

const caches = new WeakMap<Pool, Cache>();

function cacheOf(pool: Pool): Cache {
  const held = caches.get(pool);
  if (held && held.characters < CACHE_CHARACTERS) return held;
  const fresh: Cache = { procedures: new Map(), characters: 0 };
  caches.set(pool, fresh);
  return fresh;
}

function boundsOf({ operator, expected_value, is_decisive }: RecordValidator): unknown[] {
  if (is_decisive === false) return [];
  if (operator === ">=" || operator === ">") return [expected_value];
  if (operator === "<=" || operator === "<") return [undefined, expected_value];
  return operator === "range" && Array.isArray(expected_value) ? expected_value : [];
}

function tightestLimits(validators: RecordValidator[]): { lower_limit: number | null; upper_limit: number | null } {
  const bounds = validators.map(boundsOf);
  const ascending = (side: number) =>
    bounds.flatMap((pair) => (typeof pair[side] === "number" ? pair[side] : [])).sort((a, b) => a - b);
  return { lower_limit: ascending(0).at(-1) ?? null, upper_limit: ascending(1)[0] ?? null };
}

function rowOf(text: string) {
  const [phase_name, declared]: [string, Declared] = JSON.parse(text);
  return {
    fingerprint: createHash("sha256").update(text).digest("base64url"),
    phase_name,
    name: declared.name,
    label: declared.label,
    units: Array.isArray(declared.units) ? declared.units.at(-1) : declared.units,
    ...tightestLimits(declared.validators ?? []),
    declared,
  };
}

// Outside the run's transaction and in one order, so that senders of the same new names cannot deadlock.
const INSERT = `
  INSERT INTO measurement_definitions (procedure_id, fingerprint, phase_name, name, label, units, lower_limit, upper_limit, declared)
  SELECT $1, d.* FROM json_to_recordset($2) AS d(
    fingerprint text, phase_name text, name text, label text, units text, lower_limit float8, upper_limit float8, declared json)
  WHERE NOT EXISTS (SELECT FROM measurement_definitions WHERE procedure_id = $1 AND fingerprint = d.fingerprint)
  ORDER BY d.fingerprint
  ON CONFLICT DO NOTHING`;

async function storeDefinitions(pool: Pool, procedureId: string, texts: string[]): Promise<number[]> {
  const rows = texts.map(rowOf);
  await pool.query(INSERT, [procedureId, JSON.stringify(rows)]);
  const stored = await select<{ id: number; fingerprint: string }>(
    pool,
    "SELECT id, fingerprint FROM measurement_definitions WHERE procedure_id = $1 AND fingerprint = ANY($2)",
    [procedureId, rows.map((row) => row.fingerprint)],
  );
  const ids = new Map(stored.map(({ fingerprint, id }) => [fingerprint, id]));
  return rows.map((row) => ids.get(row.fingerprint) as number);
}

/** The definition of each measurement, made where it is new. */
export async function definitionIdsOf(pool: Pool, procedureId: string, { measurements }: RunRows): Promise<number[]> {
  const cache = cacheOf(pool);
  const known = cache.procedures.get(procedureId) ?? new Map<string, number>();
  cache.procedures.set(procedureId, known);
  const texts = measurements.map(({ phase, split }) => JSON.stringify([phase.name, split.declared]));
  const ids = texts.map((text) => known.get(text));
  if (!ids.includes(undefined)) return ids as number[];
  const missing = [...new Set(texts.filter((text) => !known.has(text)))];
  const storedIds = await storeDefinitions(pool, procedureId, missing);
  for (const [index, text] of missing.entries()) {
    known.set(text, storedIds[index] as number);
    cache.characters += text.length;
  }
  return texts.map((text) => known.get(text) as number);
}
