import { z } from "zod";
import type { Client } from "../../core/api/client.ts";
import { runOutcome, timestamp } from "../../core/api/fields.ts";
import type { RunFilters } from "../../core/api/run-filters.ts";
import { findProcedureId, findStationId } from "./find.ts";

/** The flags by which commands choose runs. */
export const runSelection = z.object({
  procedure: z.string().optional().describe("The procedure's name or id"),
  station: z.array(z.string()).optional().describe("A station's name or id"),
  serial: z.array(z.string()).optional().describe("A serial number; * after its first character stands for any text"),
  part: z.array(z.string()).optional().describe("A part number"),
  batch: z.array(z.string()).optional().describe("A batch number"),
  outcome: z.array(runOutcome).optional().describe("The run's outcome"),
  since: timestamp.optional().describe("Started at or after this ISO 8601 date or time; UTC unless it has an offset"),
  until: timestamp.optional().describe("Started at or before this date or time"),
});

export async function runFiltersOf(client: Client, flags: z.output<typeof runSelection>): Promise<Partial<RunFilters>> {
  const { procedure, station } = flags;
  return {
    procedure_ids: procedure === undefined ? undefined : [await findProcedureId(client, procedure)],
    created_by_station_ids: station && (await Promise.all(station.map((name) => findStationId(client, name)))),
    serial_numbers: flags.serial,
    part_numbers: flags.part,
    batch_numbers: flags.batch,
    outcomes: flags.outcome,
    started_after: flags.since,
    started_before: flags.until,
  };
}
