import type { OutputOf } from "../../core/api/table.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { selectPage } from "../database/page.ts";
import { creatorSql } from "../database/shapes.ts";
import { select } from "../database/sql.ts";
import { runConditions } from "./filter.ts";
import { type ResultKey, resultId } from "./result-id.ts";
import { oneResult, PROCEDURE_COLUMN, withRun } from "./result-query.ts";

const SORT_COLUMNS = { created_at: "x.at", level: "x.level", run_id: "r.id", outcome: "r.outcome::text" };

const COLUMNS = `x.run_seq, x.position, x.level, x.message, x.at, x.source_file, x.line_number, r.started_at,
  json_build_object('id', r.id, 'outcome', r.outcome) AS run,
  json_build_object('id', u.id, 'serial_number', u.serial_number) AS unit, ${PROCEDURE_COLUMN}, ${creatorSql("r")}`;

type Entry = OutputOf<"logs.get">;
type Row = Omit<Entry, "id" | "created_at"> & ResultKey & { at: Date; started_at: Date };

function entryOf({ run_seq, position, at, started_at, run, ...fields }: Row): Entry {
  return {
    id: resultId("log", { run_seq, position }),
    ...fields,
    created_at: at.toISOString(),
    run: { ...run, started_at: started_at.toISOString() },
  };
}

export const logHandlers = {
  async "logs.list"({ context, actor }, { search_query, ...input }) {
    const where = runConditions(actor, { ...input, ids: input.run_ids, outcomes: input.run_outcomes });
    where.contains(["x.message"], search_query);
    where.anyOf("x.level", input.levels);
    where.anyOf("x.source_file", input.source_files);
    where.during("x.at", input.timestamp_after, input.timestamp_before);
    const order = [SORT_COLUMNS[input.sort_by], "x.run_seq", "x.position"];
    const { data, meta } = await selectPage<Row>(
      context.pool,
      { columns: COLUMNS, from: withRun("logs"), where, order },
      input,
    );
    return { data: data.map(entryOf), meta };
  },

  async "logs.get"({ context, actor }, { id }) {
    const where = oneResult(actor, "log", id);
    const rows = await select<Row>(
      context.pool,
      `SELECT ${COLUMNS} FROM ${withRun("logs")} WHERE ${where}`,
      where.values,
    );
    return entryOf(found(rows[0], "Log", id));
  },
} satisfies Handlers;
