/**
 * Summaries of blocks of runs, each stored under a digest of exactly the runs in it. A question first finds its runs,
 * which is cheap, and then their blocks' summaries. A late upload, a delete or a unit made a sample changes the runs
 * of one block and so its digest: a stale summary cannot be found. Any filter works, and ingest pays nothing.
 */
import { createHash } from "node:crypto";
import type { Pool } from "pg";
import type { RunFilters } from "../../core/api/run-filters.ts";
import { isRace } from "../database/failures.ts";
import { select } from "../database/sql.ts";
import { ROLLUP_DAY } from "../runs/rollups.ts";
import { conditionsOf, type ProcedureScope } from "./scope.ts";

const BLOCK_RUNS = 400;
/** Of today's last runs. A new run costs the next reader at most this many runs of work. */
const LATEST_BLOCK_RUNS = 40;
const DAY_MS = 86_400_000;

export interface RollupKind<Summary> {
  /** With a version. Raise it when the summary's shape or meaning changes, and old ones are never read. */
  name: string;
  /** The runs that it is of, where the filters do not choose. */
  counted: RunFilters["counted"];
  /** `runSeqs` are in time order. The answer must survive JSON. */
  summarise(pool: Pool, runSeqs: number[]): Promise<Summary>;
}

interface Block {
  day: number;
  runSeqs: number[];
  digest: string;
  /** It changes with every run, so storing it would leave a row behind each time. */
  isGrowing: boolean;
}

function cut(runSeqs: number[], isToday: boolean): number[][] {
  const blocks: number[][] = [];
  for (let from = 0, size = BLOCK_RUNS; from < runSeqs.length; from += size) {
    if (isToday && runSeqs.length - from < BLOCK_RUNS) size = LATEST_BLOCK_RUNS;
    blocks.push(runSeqs.slice(from, from + size));
  }
  return blocks;
}

async function blocksOf(scope: ProcedureScope, { name, counted }: RollupKind<unknown>): Promise<Block[]> {
  const where = conditionsOf(scope, counted);
  const days = await select<{ day: number; seqs: number[] }>(
    scope.pool,
    `SELECT ${ROLLUP_DAY} AS day, to_json(array_agg(seq ORDER BY started_at, seq)) AS seqs
     FROM runs r WHERE ${where} GROUP BY 1 ORDER BY 1`,
    where.values,
  );
  const today = Math.floor(Date.now() / DAY_MS);
  return days.flatMap(({ day, seqs }) =>
    cut(seqs, day >= today).map((runSeqs) => {
      const digest = createHash("sha256").update(`${name} ${scope.procedureId} ${runSeqs}`).digest("base64url");
      return { day, runSeqs, digest, isGrowing: day >= today && runSeqs.length < LATEST_BLOCK_RUNS };
    }),
  );
}

async function store({ pool, procedureId }: ProcedureScope, { day, digest }: Block, summary: unknown) {
  try {
    await pool.query(
      "INSERT INTO rollups (digest, procedure_id, day, summary) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
      [digest, procedureId, day, JSON.stringify(summary)],
    );
  } catch (error) {
    // The procedure was deleted meanwhile.
    if (!isRace(error)) throw error;
  }
}

/** The summary of each block of the matching runs, in time order. Those that are missing are made and kept. */
export async function readRollups<Summary>(scope: ProcedureScope, kind: RollupKind<Summary>): Promise<Summary[]> {
  const blocks = await blocksOf(scope, kind);
  const rows = await select<{ digest: string; summary: Summary }>(
    scope.pool,
    "SELECT digest, summary FROM rollups WHERE digest = ANY($1)",
    [blocks.map(({ digest }) => digest)],
  );
  const stored = new Map(rows.map(({ digest, summary }) => [digest, summary]));
  const summaries: Summary[] = [];
  for (const block of blocks) {
    const summary = stored.get(block.digest) ?? (await kind.summarise(scope.pool, block.runSeqs));
    if (!stored.has(block.digest) && !block.isGrowing) await store(scope, block, summary);
    summaries.push(summary);
  }
  return summaries;
}
