import type { RunSummary } from "../../core/api/runs.ts";
import type { RunRecord } from "../../core/run/record.ts";

/** The record as it was sent, with the names that the server has for it: a sender may have left them out. */
export function namedRecord(record: RunRecord, { unit, procedure }: RunSummary): RunRecord {
  return {
    ...record,
    procedure_name: procedure.name,
    part_number: record.part_number ?? unit.part.number,
    revision_number: record.revision_number ?? unit.part.revision.number,
  };
}
