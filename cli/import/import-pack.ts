import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { runsHandled } from "../../core/api/import-calls.ts";
import { importReport } from "../../core/api/imports.ts";
import type { StationRecord } from "../../core/run/record.ts";
import { writeStored } from "../../procedure/stored-file.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { Courier } from "../../station-agent/outbox/courier.ts";
import { RECEIPT_EXTENSION } from "../../station-agent/outbox/pack-format.ts";
import { readPack } from "../../station-agent/outbox/read-pack.ts";
import type { ServerIo } from "../server/server-command.ts";
import type { FileReport } from "./contract.ts";

interface PackOptions {
  procedureId: string | undefined;
  preview: boolean;
}

/** Undefined where it cannot be written, as on a read-only stick. The station then packs the same runs again. */
function writeReceipt(file: string, server: string, delivered: string[]): Promise<string | undefined> {
  const receipt = file + RECEIPT_EXTENSION;
  return writeStored(receipt, { server, delivered }).then(
    () => receipt,
    () => undefined,
  );
}

async function deliverAll(
  file: string,
  scratch: Journal,
  io: ServerIo,
  { procedureId, preview }: PackOptions,
): Promise<FileReport> {
  const report = importReport.parse({});
  const courier = new Courier(scratch, io);
  const delivered: string[] = [];
  for await (const { id, records: packed, runsInPack } of readPack(file, scratch)) {
    report.total = runsInPack;
    if (preview) break;
    io.progress(runsHandled(report), runsInPack, path.basename(file));
    const records = packed.map((record) => ({
      ...record,
      procedure_id: procedureId ?? record.procedure_id,
    })) as StationRecord[];
    const { data: before } = await io.client.runs.list({
      ids: records.map((record) => record.id),
      limit: records.length,
    });
    const refused = await courier.sendAll(id, records);
    if (refused.length === 0) delivered.push(id);
    for (const record of records) {
      const refusal = refused.find((run) => run.id === record.id);
      if (refusal) report.problems.push({ serial_number: record.serial_number, message: refusal.reason });
      else report.run_ids.push(record.id);
      report[refusal ? "refused" : before.some((run) => run.id === record.id) ? "existing" : "created"]++;
    }
  }
  if (preview) return { file, state: "previewed", ...report };
  const state = report.refused === 0 ? "done" : report.run_ids.length > 0 ? "partial" : "failed";
  return { file, state, ...report, receipt: await writeReceipt(file, io.url, delivered) };
}

/** Delivers a station's outbox as the station itself would have. */
export async function importPack(file: string, io: ServerIo, options: PackOptions): Promise<FileReport> {
  const folder = await fs.promises.mkdtemp(path.join(os.tmpdir(), "jigline-import-"));
  return deliverAll(file, new Journal(folder), io, options).finally(() =>
    fs.promises.rm(folder, { recursive: true, force: true }),
  );
}
