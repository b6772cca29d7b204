import type { OutputOf } from "../../core/api/table.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { selectPage } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import { select } from "../database/sql.ts";
import { filterByDuration, runConditions } from "./filter.ts";
import { readMeasurements } from "./read/measurements.ts";
import { measurementOutput, phaseOutput } from "./read/outputs.ts";
import { type PhaseRow, phaseOf } from "./read/records.ts";
import { type ResultKey, resultId } from "./result-id.ts";
import { oneResult, PROCEDURE_COLUMN, RUN_COLUMN, withRun } from "./result-query.ts";

const DURATION_MS = "round(extract(epoch FROM x.ended_at - x.started_at) * 1000)::float8";

const SORT_COLUMNS = {
  started_at: "x.started_at",
  duration: DURATION_MS,
  outcome: "x.outcome::text",
  serial_number: "u.key",
  phase_name: "x.name",
};

const LIST_COLUMNS = `x.run_seq, x.position, x.name, x.outcome, x.started_at, x.ended_at, ${DURATION_MS} AS duration_ms,
  x.retry_count, x.is_final AS is_final_attempt, x.detail->>'sequence_path' AS sequence_path,
  r.id AS run_id, r.outcome AS run_outcome, u.serial_number, u.sample`;

type Listed = Omit<OutputOf<"phases.list">["data"][number], "id"> & ResultKey;

export const phaseHandlers = {
  async "phases.list"({ context, actor }, input) {
    const { outcomes, started_after, started_before, duration_min, duration_max, ...filters } = input;
    const where = runConditions(actor, {
      ...filters,
      procedure_ids: [input.procedure_id],
      outcomes: input.run_outcomes,
    });

    filterByDuration(where, DURATION_MS, { duration_min, duration_max });
    where.anyOf("x.name", input.names);
    where.anyOf("x.outcome", outcomes);
    where.during("x.started_at", started_after, started_before);
    if (input.exclude_retries) where.add("x.is_final");
    const order = [SORT_COLUMNS[input.sort_by], "x.run_seq", "x.position"];
    const page = await selectPage<Listed>(
      context.pool,
      { columns: LIST_COLUMNS, from: withRun("phases"), where, order },
      input,
    );
    const data = wired(page.data).map(({ run_seq, position, ...phase }) => ({
      id: resultId("phase", { run_seq, position }),
      ...phase,
    }));
    return { data, meta: page.meta };
  },

  async "phases.get"({ context: { pool }, actor }, { id }) {
    const where = oneResult(actor, "phase", id);
    const rows = await select<PhaseRow & ResultKey & Pick<OutputOf<"phases.get">, "run" | "procedure">>(
      pool,
      `SELECT x.*, ${RUN_COLUMN}, ${PROCEDURE_COLUMN} FROM ${withRun("phases")} WHERE ${where}`,
      where.values,
    );
    const row = found(rows[0], "Phase", id);
    const stored = await readMeasurements(pool, { runSeqs: [row.run_seq], phasePosition: row.position });
    const measurements = stored.map((each) => measurementOutput(each, each.measurement));
    return { ...phaseOutput(row, phaseOf(row), measurements), run: row.run, procedure: row.procedure };
  },
} satisfies Handlers;
