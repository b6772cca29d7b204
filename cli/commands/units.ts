import { z } from "zod";
import { runSummary } from "../../core/api/runs.ts";
import { unitOperations } from "../../core/api/units.ts";
import { facts, table } from "../output/table.ts";
import { localTime } from "../output/time.ts";
import { pagingFlags, withNextPage } from "../server/paging.ts";
import { runFiltersOf, runSelection } from "../server/run-selection.ts";
import { defineServerCommand } from "../server/server-command.ts";

const RUNS_SHOWN = 100;

const list = defineServerCommand({
  name: "units list",
  summary: "List units, newest first",
  example: "jigline units list --batch B-2041 --outcome FAIL",
  effect: "read-only",
  input: runSelection.omit({ station: true }).extend({
    outcome: runSelection.shape.outcome.describe("The outcome of the unit's latest run"),
    ...pagingFlags,
  }),
  output: unitOperations["units.list"].output,
  async run({ limit, cursor, ...selection }, { client }) {
    const filters = await runFiltersOf(client, selection);
    return client.units.list({ ...filters, latest_only: selection.outcome !== undefined, limit, cursor });
  },
  print({ data, meta }) {
    const rows = table(
      data,
      {
        Serial: (unit) => unit.serial_number,
        Part: (unit) => unit.part.number,
        Revision: (unit) => unit.part.revision.number,
        Batch: (unit) => unit.batch?.number,
        "Last outcome": (unit) => unit.last_run?.outcome,
        "Last tested": (unit) => localTime(unit.last_run?.started_at),
      },
      "No unit matches.",
    );
    return withNextPage(rows, meta);
  },
});

const get = defineServerCommand({
  name: "units get",
  summary: `Show a unit, its sub-units and its latest ${RUNS_SHOWN} runs`,
  example: "jigline units get SN-000123",
  effect: "read-only",
  input: z.object({ serial: z.string().min(1).describe("The unit's serial number") }),
  positionals: ["serial"],
  output: unitOperations["units.get"].output.extend({ runs: z.array(runSummary) }),
  async run({ serial }, { client }) {
    const unit = await client.units.get({ serial_number: serial });
    return { ...unit, runs: (await client.runs.list({ unit_ids: [unit.id], limit: RUNS_SHOWN })).data };
  },
  print(unit) {
    const summary = facts({
      Serial: unit.serial_number,
      Part: unit.part.number,
      Revision: unit.part.revision.number,
      Batch: unit.batch?.number,
      Sample: unit.sample,
      "Fitted in": unit.parent?.serial_number,
      "Sub-units": unit.children.map((child) => child.serial_number).join(", "),
    });
    const history = table(
      unit.runs,
      {
        Started: (run) => localTime(run.started_at),
        Outcome: (run) => run.outcome,
        Procedure: (run) => run.procedure.name,
        Run: (run) => run.id,
      },
      "It has not been tested.",
    );
    return `${summary}\n\n${history}`;
  },
});

const remove = defineServerCommand({
  name: "units delete",
  summary: "Delete units and their runs for good",
  example: "jigline units delete SN-000123",
  effect: "destructive",
  input: z.object({ serials: z.array(z.string()).min(1).describe("The units' serial numbers") }),
  positionals: ["serials"],
  output: unitOperations["units.delete"].output,
  run: ({ serials }, { client }) => client.units.delete({ serial_numbers: serials }),
  print: ({ ids }) => `Units deleted: ${ids.length}.`,
});

export const commands = [list, get, remove];
