import { z } from "zod";
import { id } from "../../core/api/fields.ts";
import { runOperations } from "../../core/api/runs.ts";
import type { OutputOf } from "../../core/api/table.ts";
import { describeLimits, describeValue } from "../../core/limits/wording.ts";
import { facts, table } from "../output/table.ts";
import { localTime, seconds } from "../output/time.ts";
import { pagingFlags, withNextPage } from "../server/paging.ts";
import { runFiltersOf, runSelection } from "../server/run-selection.ts";
import { defineServerCommand } from "../server/server-command.ts";
import { exportRuns } from "./runs-export.ts";

type Run = OutputOf<"runs.get">;

const list = defineServerCommand({
  name: "runs list",
  summary: "List runs, newest first",
  example: 'jigline runs list --procedure "Power board" --outcome FAIL',
  effect: "read-only",
  input: runSelection.extend(pagingFlags),
  output: runOperations["runs.list"].output,
  async run({ limit, cursor, ...selection }, { client }) {
    return client.runs.list({ ...(await runFiltersOf(client, selection)), limit, cursor });
  },
  print({ data, meta }) {
    const rows = table(
      data,
      {
        Started: (run) => localTime(run.started_at),
        Outcome: (run) => run.outcome,
        Serial: (run) => run.unit.serial_number,
        Procedure: (run) => run.procedure.name,
        Station: (run) => run.created_by_station?.name,
        Took: (run) => seconds(run.duration_ms),
        Id: (run) => run.id,
      },
      "No run matches.",
    );
    return withNextPage(rows, meta);
  },
});

function resultRows({ name, outcome, retry_count, measurements }: Run["phases"][number]) {
  const phase = {
    name: retry_count > 0 ? `${name} (attempt ${retry_count + 1})` : name,
    outcome,
    value: "",
    limits: "",
  };
  const values = measurements.map((each) => ({
    name: `· ${each.name}`,
    outcome: each.outcome,
    value: each.data_series
      ? `${each.data_series[0]?.data.length ?? 0} points`
      : describeValue(each.measured_value, each.units),
    limits: describeLimits(
      each.validators?.map((limit) => ({ ...limit, expression: limit.operator ? null : limit.expression })),
      each.units,
    ),
  }));
  return [phase, ...values];
}

const get = defineServerCommand({
  name: "runs get",
  summary: "Show a run with its phases and measurements",
  example: "jigline runs get 0193d7c2-6a51-7c3e-9f10-5b2a8e4d7c61",
  effect: "read-only",
  input: z.object({ id: id.describe("The run's id") }),
  positionals: ["id"],
  output: runOperations["runs.get"].output,
  run: (input, { client }) => client.runs.get(input),
  print(run) {
    const summary = facts({
      Outcome: run.outcome,
      Flags: (["marginal", "partial", "simulated"] as const).filter((flag) => run[flag]).join(", "),
      Serial: run.unit.serial_number,
      Part: run.unit.part.number,
      Procedure: [run.procedure.name, run.procedure.version?.tag].join(" "),
      Station: run.created_by_station?.name,
      Operator: run.operator,
      Started: localTime(run.started_at),
      Took: seconds(run.duration_ms),
      Attachments: run.attachments.map(({ name }) => name).join(", "),
    });
    const results = table(
      run.phases.flatMap(resultRows),
      {
        Phase: (row) => row.name,
        Outcome: (row) => row.outcome,
        Value: (row) => row.value,
        Limits: (row) => row.limits,
      },
      "It has no phases.",
    );
    return `${summary}\n\n${results}`;
  },
});

const remove = defineServerCommand({
  name: "runs delete",
  summary: "Delete runs for good",
  example: "jigline runs delete 0193d7c2-6a51-7c3e-9f10-5b2a8e4d7c61",
  effect: "destructive",
  input: z.object({ ids: z.array(id).min(1).describe("The runs' ids") }),
  positionals: ["ids"],
  output: runOperations["runs.delete"].output,
  run: (input, { client }) => client.runs.delete(input),
  print: ({ ids }) => `Runs deleted: ${ids.length}.`,
});

export const commands = [list, get, exportRuns, remove];
