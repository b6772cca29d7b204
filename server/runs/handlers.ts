import { JiglineError } from "../../core/errors/error.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { notFound } from "../api/refusals.ts";
import { adoptUploads, startUpload } from "../attachments/attachments.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { changedMetadata } from "../database/metadata.ts";
import { selectPage } from "../database/page.ts";
import { select } from "../database/sql.ts";
import { announceChange } from "../sockets/changes.ts";
import { deleteRuns } from "./delete-runs.ts";
import { runConditions } from "./filter.ts";
import { storeRun } from "./ingest/store-run.ts";
import { resultsOutput } from "./read/outputs.ts";
import { findRun, readSummaries } from "./read/summaries.ts";
import { readWholeRun } from "./read/whole-run.ts";

const SORT_COLUMNS = {
  started_at: "r.started_at",
  created_at: "r.created_at",
  duration: "r.duration_ms",
  outcome: "r.outcome::text",
  serial_number: "(SELECT key FROM units WHERE id = r.unit_id)",
  part_number: "(SELECT p.key FROM revisions v JOIN parts p ON p.id = v.part_id WHERE v.id = r.revision_id)",
  revision_number: "(SELECT key FROM revisions WHERE id = r.revision_id)",
};

export async function requireChangeable({ context, actor }: Call, id: string): Promise<void> {
  const run = await findRun(context.pool, actor, id);
  if (actor.kind === "station" && run.created_by_station_id !== actor.id) {
    throw new JiglineError("forbidden", "Forbidden: stations cannot change a run that they did not upload.");
  }
}

export const runHandlers = {
  async "runs.create"({ context, actor, headers }, upload) {
    const { id } = await storeRun(context, actor, upload, { idempotencyKey: headers.get("idempotency-key") });
    return { id };
  },

  async "runs.list"({ context: { pool }, actor }, input) {
    const order = [SORT_COLUMNS[input.sort_by], "r.seq"];
    const query = { columns: "r.id", from: "runs r", where: runConditions(actor, input), order };
    const { data, meta } = await selectPage<{ id: string }>(pool, query, input);
    const runs = await readSummaries(
      pool,
      data.map(({ id }) => id),
    );
    return { data: input.include_metadata ? runs : runs.map(({ metadata, ...run }) => run), meta };
  },

  async "runs.get"(call, { id }) {
    const { heading, run } = await readWholeRun(call, id);
    return { ...heading, ...resultsOutput(run) };
  },

  async "runs.get_record"(call, { id, max_points }) {
    const { heading, run } = await readWholeRun(call, id, max_points);
    return { ...heading, record: run.record, omitted_series: run.omittedSeries };
  },

  async "runs.update"(call, { id, attachments = [] }) {
    await requireChangeable(call, id);
    await call.context.db.$transaction((transaction) =>
      adoptUploads(transaction, call.actor, attachments, { run_id: id }),
    );
    return { id };
  },

  async "runs.update_metadata"(call, { id, metadata: changes = {} }) {
    await requireChangeable(call, id);
    await call.context.db.$transaction(async (transaction) => {
      const query = "SELECT metadata FROM runs WHERE id = $1::uuid FOR NO KEY UPDATE";
      const [run] = await select<{ metadata: object }>(transaction, query, [id]);
      if (!run) throw notFound("Run", id);
      await transaction.run.update({ where: { id }, data: { metadata: changedMetadata(run.metadata, changes) } });
      await audit(transaction, call.actor, "run.metadata_changed", { id }, changesOf(run.metadata, changes));
    });
    return { id };
  },

  async "runs.create_attachment"(call, { id, ...attachment }) {
    await requireChangeable(call, id);
    return startUpload(call, attachment, { run_id: id });
  },

  async "runs.delete"({ context, actor }, input) {
    const ids = await context.db.$transaction((transaction) => deleteRuns(transaction, actor, "id", input.ids));
    if (ids.length === 0) throw notFound("Run", input.ids.join(", "));
    announceChange(context, "runs");
    return { id: ids, ids };
  },
} satisfies Handlers;
