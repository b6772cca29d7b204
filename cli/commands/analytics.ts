import { z } from "zod";
import { analyticsOperations } from "../../core/api/analytics.ts";
import type { Capability } from "../../core/api/analytics-figures.ts";
import type { RankedMeasurement } from "../../core/api/analytics-measurements.ts";
import type { Client } from "../../core/api/client.ts";
import { split } from "../../core/api/run-filters.ts";
import { formatDuration, formatMeasure, formatPercent } from "../../core/display/format-number.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { inert } from "../output/paint.ts";
import { facts, table } from "../output/table.ts";
import { runFiltersOf, runSelection } from "../server/run-selection.ts";
import { defineServerCommand } from "../server/server-command.ts";

const NAMES_SUGGESTED = 20;

const selection = runSelection.extend({
  procedure: z.string().describe("The procedure's name or id"),
  days: z.int().min(1).max(3660).optional().describe("Only this many days, up to the latest run. Default: all time"),
  simulated: z.boolean().optional().describe("Simulated runs, in place of real ones"),
});

async function selected(client: Client, flags: z.output<typeof selection>) {
  const { procedure_ids: [procedure_id = ""] = [], ...filters } = await runFiltersOf(client, flags);
  return { ...filters, procedure_id, days: flags.days, simulated: flags.simulated || undefined };
}

const comparison = analyticsOperations["analytics.compare"].output.shape;

const yieldCommand = defineServerCommand({
  name: "yield",
  summary: "Show a procedure's yield, and which station, batch or deployment stands out",
  example: 'jigline yield --procedure "Power board functional test" --days 7 --by station',
  effect: "read-only",
  input: selection.extend({ by: split.optional().describe("Also lists first-pass yield for each of these") }),
  output: analyticsOperations["analytics.yield"].output.extend({
    findings: comparison.findings,
    groups: z.array(comparison.groups.element.pick({ label: true, n: true, share: true })).optional(),
  }),
  async run(flags, { client }) {
    const input = await selected(client, flags);
    const [figures, { findings, groups }] = await Promise.all([
      client.analytics.yield(input),
      client.analytics.compare({ ...input, by: flags.by }),
    ]);
    return { ...figures, findings, groups: flags.by && groups.map(({ label, n, share }) => ({ label, n, share })) };
  },
  print({ findings, groups, left_out, cycle_time_ms, ...figures }) {
    const leftOut = Object.entries(left_out).flatMap(([why, runs]) => (runs > 0 ? `${runs} ${why}` : []));
    const summary = facts({
      Units: figures.units,
      "First-pass yield": formatPercent(figures.first_pass_yield),
      "Final yield": formatPercent(figures.final_yield),
      "Retest rate": formatPercent(figures.retest_rate),
      "Cycle time": cycle_time_ms === null ? null : formatDuration(cycle_time_ms),
      "Runs left out": leftOut.join(", "),
    });
    const byGroup = table(
      groups ?? [],
      { Group: ({ label }) => label, Units: ({ n }) => n, "First-pass yield": ({ share }) => formatPercent(share) },
      "",
    );
    return [
      summary,
      byGroup,
      findings.flatMap(({ sentence, explained }) => (explained ? [] : inert(sentence))).join("\n"),
    ]
      .filter(Boolean)
      .join("\n\n");
  },
});

function indexText({ state, ...figures }: Capability, index: "cp" | "cpk" | "pp" | "ppk"): string | undefined {
  return figures[index]?.toFixed(2) ?? (index === "cpk" && state !== "no_values" ? state.replace("_", " ") : undefined);
}

function chosenAmong(rows: RankedMeasurement[], { phase, measurement }: { phase?: string; measurement?: string }) {
  const fits = (wanted: string | undefined, ...names: string[]) =>
    wanted === undefined || names.some((name) => name.toLowerCase() === wanted.toLowerCase());
  const chosen = rows.filter(
    (row) => fits(phase, row.phase_name) && fits(measurement, row.measurement_name, row.label),
  );
  if (chosen.length > 0 || rows.length === 0) return chosen;
  const names = rows.slice(0, NAMES_SUGGESTED).map((row) => `${row.measurement_name} (${row.phase_name})`);
  throw new JiglineError("not_found", "These runs have no such measurement.", {
    argument: measurement === undefined ? "phase" : "measurement",
    suggestion: `They have ${names.join(", ")}.`,
  });
}

const capabilityCommand = defineServerCommand({
  name: "capability",
  summary: "Rank a procedure's measurements by capability, the least capable first",
  example: 'jigline capability --procedure "Power board functional test" --measurement rail_5v',
  effect: "read-only",
  input: selection.extend({
    phase: z.string().optional().describe("Only the measurements of the phase of this name"),
    measurement: z.string().optional().describe("Only the measurement of this key or label"),
  }),
  output: analyticsOperations["analytics.measurements"].output,
  async run(flags, { client }) {
    const ranking = await client.analytics.measurements(await selected(client, flags));
    return { ...ranking, data: chosenAmong(ranking.data, flags) };
  },
  print: ({ data }) =>
    table(
      data,
      {
        Measurement: (row) => row.measurement_name,
        Phase: (row) => row.phase_name,
        n: ({ all, results }) => all.n || results,
        Failed: (row) => row.failed,
        Mean: ({ all, units }) =>
          all.mean === null ? null : formatMeasure(all.mean, units, all.sigma_overall || undefined),
        Cp: ({ all }) => indexText(all, "cp"),
        Cpk: ({ all }) => indexText(all, "cpk"),
        Pp: ({ all }) => indexText(all, "pp"),
        Ppk: ({ all }) => indexText(all, "ppk"),
        "Ppk, passing": ({ without_failures }) => indexText(without_failures, "ppk"),
      },
      "No matching run that counts toward yield has a measurement.",
    ),
});

export const commands = [yieldCommand, capabilityCommand];
