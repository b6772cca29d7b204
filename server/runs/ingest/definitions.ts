import type { Pool } from "pg";
import { isMap } from "../../../core/format/json.ts";
import type { RecordValidator } from "../../../core/run/record.ts";
import { sha256 } from "../../../procedure/sha256.ts";
import { select } from "../../database/sql.ts";
import type { Declared } from "../stored-measurement.ts";
import type { RunRows } from "./rows.ts";

const CACHE_CHARACTERS = 16_000_000;

type Definition = [phaseName: string, declared: Declared];

interface ProcedureCache {
  /** By the definition's text. */
  ids: Map<string, number>;
  /** The next run usually has the same definitions in the same places, and comparing is quicker than writing them out. */
  lastRun: { definitions: Definition[]; ids: number[] };
}

/** A definition never changes, so the cache is never stale. */
interface Cache {
  procedures: Map<string, ProcedureCache>;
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

export function tightestLimits(validators: RecordValidator[]): {
  lower_limit: number | null;
  upper_limit: number | null;
} {
  const bounds = validators.map(boundsOf);
  const ascending = (side: number) =>
    bounds.flatMap((pair) => (typeof pair[side] === "number" ? pair[side] : [])).sort((a, b) => a - b);
  return { lower_limit: ascending(0).at(-1) ?? null, upper_limit: ascending(1)[0] ?? null };
}

function rowOf(text: string) {
  const [phase_name, declared]: Definition = JSON.parse(text);
  return {
    fingerprint: sha256(text).toString("base64url"),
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

/** For plain data. Node's own deep equality is several times slower. */
function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, place) => isSame(item, b[place]));
  if (!isMap(a) || !isMap(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && isSame(a[key], b[key]));
}

/** The definition of each measurement, made where it is new. */
export async function definitionIdsOf(pool: Pool, procedureId: string, { measurements }: RunRows): Promise<number[]> {
  const cache = cacheOf(pool);
  const known: ProcedureCache = cache.procedures.get(procedureId) ?? {
    ids: new Map(),
    lastRun: { definitions: [], ids: [] },
  };
  cache.procedures.set(procedureId, known);
  const definitions = measurements.map(({ phase, split }): Definition => [phase.name, split.declared]);
  if (isSame(definitions, known.lastRun.definitions)) return known.lastRun.ids;
  const texts = definitions.map((definition) => JSON.stringify(definition));
  const missing = [...new Set(texts.filter((text) => !known.ids.has(text)))];
  const storedIds = missing.length > 0 ? await storeDefinitions(pool, procedureId, missing) : [];
  for (const [index, text] of missing.entries()) {
    known.ids.set(text, storedIds[index] as number);
    cache.characters += text.length;
  }
  const ids = texts.map((text) => known.ids.get(text) as number);
  known.lastRun = { definitions, ids };
  return ids;
}
