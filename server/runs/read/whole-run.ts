import type { OutputOf } from "../../../core/api/table.ts";
import type { Call } from "../../api/handler.ts";
import { found } from "../../api/refusals.ts";
import { listAttachments } from "../../attachments/attachments.ts";
import { inTransaction, SNAPSHOT, select } from "../../database/sql.ts";
import { readRecords } from "./records.ts";
import { findRun, readSummaries } from "./summaries.ts";

const SUB_UNITS = `
  SELECT u.id, u.serial_number, p.number AS part_number, p.name AS part_name
  FROM run_sub_units s JOIN units u ON u.id = s.unit_id
  JOIN revisions v ON v.id = u.revision_id JOIN parts p ON p.id = v.part_id
  WHERE s.run_id = $1 ORDER BY u.key`;

/** `heading` is what the answers of `runs.get` and `runs.get_record` share. */
export async function readWholeRun(call: Call, id: string, maxPoints?: number) {
  const { summary, run, sub_units } = await inTransaction(
    call.context.pool,
    async (connection) => {
      const { seq } = await findRun(connection, call.actor, id);
      const [summary] = await readSummaries(connection, [id]);
      const [run] = await readRecords(connection, [seq], maxPoints);
      const sub_units = await select<OutputOf<"runs.get">["sub_units"][number]>(connection, SUB_UNITS, [id]);
      return { summary: found(summary, "Run", id), run: found(run, "Run", id), sub_units };
    },
    SNAPSHOT,
  );
  return { heading: { ...summary, sub_units, attachments: await listAttachments(call, { run_id: id }) }, run };
}
