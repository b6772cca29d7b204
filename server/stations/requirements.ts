import { dateOf } from "../../core/api/fields.ts";
import type { PriorResult } from "../../core/live/prior-results.ts";
import type { Handlers } from "../api/handler.ts";
import { keyOf } from "../database/conditions.ts";
import { select } from "../database/sql.ts";

const PAGE_SIZE = 2000;
/** A run is stamped a moment before it commits, so the newest are offered once more. */
const OVERLAP_MS = 10_000;
/** Lets the search use the index on `started_at`. A run that was delivered later than this is found by `check`. */
const LATEST_DELIVERY = "30 days";

/** The last condition is `bearsOnRequirements`. */
const RESULTS = `
  u.serial_number, p.name AS procedure, r.outcome = 'PASS' AS passed, r.started_at, r.created_at
  FROM runs r JOIN units u ON u.id = r.unit_id JOIN procedures p ON p.id = r.procedure_id
  WHERE lower(p.name) = ANY($1) AND NOT r.simulated AND NOT (r.partial AND r.outcome = 'PASS')`;

const LATEST = `
  SELECT DISTINCT ON (lower(p.name)) ${RESULTS} AND u.key = $2
  ORDER BY lower(p.name), r.started_at DESC, r.seq DESC`;

const RECENT = `
  SELECT ${RESULTS} AND r.created_at >= $2 AND r.started_at >= $2::timestamptz - interval '${LATEST_DELIVERY}'
  ORDER BY r.created_at LIMIT ${PAGE_SIZE}`;

type Row = Omit<PriorResult, "started_at"> & { started_at: Date; created_at: Date };

function resultOf({ started_at, created_at: _, ...row }: Row): PriorResult {
  return { ...row, started_at: started_at.toISOString() };
}

export const requirementHandlers = {
  "requirements.check": async ({ context }, { serial_number, procedures }) => {
    const rows = await select<Row>(context.pool, LATEST, [procedures.map(keyOf), keyOf(serial_number)]);
    return { data: rows.map(resultOf) };
  },
  "requirements.recent": async ({ context }, { procedures, created_after }) => {
    const askedAt = Date.now();
    const rows = await select<Row>(context.pool, RECENT, [procedures.map(keyOf), dateOf(created_after)]);
    const last = rows[PAGE_SIZE - 1];
    const until = last?.created_at ?? new Date(askedAt - OVERLAP_MS);
    return { data: rows.map(resultOf), until: until.toISOString(), has_more: last !== undefined };
  },
} satisfies Handlers;
