import type { OutputOf } from "../../core/api/table.ts";
import { linkedProcedures } from "../accounts/station-limits.ts";
import type { Handlers } from "../api/handler.ts";
import { findUpload, startUpload } from "../attachments/attachments.ts";
import { keyOf } from "../database/conditions.ts";
import { resolveProcedure } from "../procedures/resolve-procedure.ts";
import { runHandlers } from "../runs/handlers.ts";
import { ingestRun } from "../runs/ingest/store-run.ts";
import { addChildren } from "../units/child-handlers.ts";
import { unitHandlers } from "../units/handlers.ts";
import { convertRun } from "./convert-run.ts";

function olderShapeOf({
  procedure,
  unit,
  attachments,
  ...run
}: OutputOf<"runs.get">): OutputOf<"v1.list_runs">[number] {
  const { id, serial_number, batch, part } = unit;
  const component = { id: part.id, part_number: part.number, name: part.name };
  return {
    ...run,
    procedure: { id: procedure.id, name: procedure.name },
    procedure_version: procedure.version && { id: procedure.version.id, value: procedure.version.tag },
    unit: { id, serial_number, batch, revision: { id: part.revision.id, identifier: part.revision.number, component } },
    attachments: attachments.map(({ id, name, content_type, size }) => ({ id, filename: name, content_type, size })),
  };
}

export const v1Handlers = {
  async "v1.create_run"({ context, actor, origin, headers }, run) {
    const procedureId = await resolveProcedure(context, actor, { id: run.procedure_id, name: run.procedure_name });
    const options = {
      idempotencyKey: headers.get("idempotency-key"),
      partName: run.unit_under_test.part_name ?? undefined,
    };
    const { id } = await ingestRun(context, actor, convertRun(run, procedureId), options);
    const url = `${origin}/runs/${id}`;
    return { id, url, message: `Run created: ${url}` };
  },

  async "v1.list_runs"(call, { serial_number }) {
    const runs = await call.context.db.run.findMany({
      where: { unit: { key: keyOf(serial_number) }, procedure: linkedProcedures(call.actor) },
      select: { id: true },
      orderBy: { started_at: "desc" },
    });
    const answer = [];
    for (const run of runs) answer.push(olderShapeOf(await runHandlers["runs.get"](call, run)));
    return answer;
  },

  async "v1.delete_run"(call, { id }) {
    await runHandlers["runs.delete"](call, { ids: [id] });
    return { id };
  },

  async "v1.update_unit"(call, { serial_number, sub_units }) {
    const serials = sub_units.map((unit) => unit.serial_number);
    return { id: (await addChildren(call, serial_number, serials)).id };
  },

  async "v1.delete_unit"(call, { serial_number }) {
    const { ids } = await unitHandlers["units.delete"](call, { serial_numbers: [serial_number] });
    return { id: ids[0] as string };
  },

  async "v1.initialize_upload"(call, { name, mimeType }) {
    const { id, upload_url } = await startUpload(call, { name, content_type: mimeType ?? undefined });
    return { id, uploadUrl: upload_url };
  },

  async "v1.sync_upload"(call, { upload_id, run_id }) {
    const { db } = call.context;
    const { name, sha256 } = await findUpload(db, call.actor, upload_id);
    // After an import, the client also sends each attachment that the record held.
    const isThere = sha256 !== null && (await db.attachment.count({ where: { run_id, name, sha256 } })) > 0;
    await runHandlers["runs.update"](call, { id: run_id, attachments: isThere ? [] : [upload_id] });
    return { id: upload_id, success: true };
  },
} satisfies Handlers;
