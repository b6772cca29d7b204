// Each analytics page's data, called in the process as a page calls it, against one aggregate scan of the measurements.

import type { InputOf, OperationName } from "../core/api/table.ts";
import { phaseOf, runOf } from "../e2e/support/runs.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { ADMIN } from "../e2e/support/server-command.ts";
import { SYSTEM } from "../server/accounts/actor.ts";
import { rebuildRollups } from "../server/analytics/rebuild.ts";
import { invoke } from "../server/api/invoke.ts";
import { type RunningServer, startServer } from "../server/start.ts";
import { generateHistory, MEASUREMENTS } from "./analytics/generate.ts";
import { type Benchmark, type Figure, timed, timeInTurns } from "./benchmark.ts";

const HISTORY_DAYS = 300;
/** The pages' usual window, and all of the shorter history. */
const WINDOW_DAYS = 30;
const WAVEFORM_RUNS = 40;
const SCAN = "SELECT definition_id, count(*), avg(value), stddev_samp(value) FROM measurements GROUP BY 1";
const RAIL = { phase_name: "Phase 4", measurement_name: "rail_42" };
const RAMP = { phase_name: "Start-up", measurement_name: "ramp" };

function pagesOf({ context }: RunningServer, procedure_id: string, days: number) {
  const call = <Name extends OperationName>(name: Name, input: InputOf<Name>) => invoke(context, SYSTEM, name, input);
  const window = { procedure_id, days };
  const stations = () => call("stations.list", {});
  const all = (...calls: Promise<unknown>[]) => Promise.all([stations(), ...calls]);
  return {
    overview: () => all(call("analytics.overview", {}), call("runs.list", { limit: 10 })),
    procedure: () =>
      all(
        call("analytics.procedure", window),
        call("analytics.compare", window),
        call("runs.list", { procedure_ids: [procedure_id], limit: 6 }),
      ),
    "capability table": () => all(call("analytics.measurements", window)),
    measurement: () =>
      all(call("analytics.measurement", { ...window, ...RAIL }), call("analytics.compare", { ...window, ...RAIL })),
    waveforms: () =>
      all(
        ...(["analytics.measurement", "analytics.compare", "analytics.waveforms"] as const).map((name) =>
          call(name, { ...window, ...RAMP }),
        ),
      ),
    compare: () => all(call("analytics.compare", { ...window, by: "batch" })),
    "try a limit": () =>
      all(
        call("analytics.measurement", { ...window, ...RAIL }),
        call("analytics.try_limits", { ...window, limits: [{ ...RAIL, min: 3.26, max: 3.5 }] }),
      ),
  };
}
type Pages = ReturnType<typeof pagesOf>;

async function addWaveforms({ context }: RunningServer, procedureId: string): Promise<void> {
  const now = new Date().toISOString();
  for (let run = 0; run < WAVEFORM_RUNS; run++) {
    const y_axis = [{ data: Array.from({ length: 1000 }, Math.random) }];
    const phases = [phaseOf(RAMP.phase_name, [{ name: RAMP.measurement_name, outcome: "PASS", y_axis }])];
    await invoke(context, SYSTEM, "runs.create", runOf(procedureId, { started_at: now, ended_at: now, phases }));
  }
}

async function fill(server: RunningServer, runs: number, runsADay: number) {
  const { id: procedureId } = await invoke(server.context, SYSTEM, "procedures.create", { name: "Benchmark" });
  const generateMs = await timed(() => generateHistory(server.context.pool, { procedureId, runs, runsADay }));
  await addWaveforms(server, procedureId);
  const rebuildMs = await timed(() => rebuildRollups(server.context.pool));
  return { procedureId, generateMs, rebuildMs };
}

async function pageFigures(whole: Pages, tenth: Pages, scanMs: number, rounds: number): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const name of Object.keys(whole) as (keyof Pages)[]) {
    await timeInTurns(2, { whole: whole[name], tenth: tenth[name] });
    const ms = await timeInTurns(rounds, { whole: whole[name], tenth: tenth[name] });
    const against = (other: number) => `${Math.round(ms.whole)} against ${Math.round(other)} ms`;
    figures.push(
      { name, value: scanMs / ms.whole, unit: "× faster than a scan", atLeast: 10, detail: against(scanMs) },
      { name, value: ms.whole / ms.tenth, unit: "× on a tenth of the history", atMost: 1.5, detail: against(ms.tenth) },
    );
  }
  return figures;
}

/** The costs that the targets leave out: all of the history at once, and a filter that has no rollups yet. */
async function worstCases(server: RunningServer, procedure_id: string): Promise<Figure[]> {
  const { procedure, measurement, "capability table": table } = pagesOf(server, procedure_id, 0);
  const ms = await timeInTurns(3, { procedure, measurement, "capability table": table });
  const filtered = { procedure_id, days: WINDOW_DAYS, slot_keys: ["slot-1"] };
  const coldMs = await timed(() => invoke(server.context, SYSTEM, "analytics.measurements", filtered));
  return [
    ...Object.entries(ms).map(([name, value]) => ({
      name: `${name}, over all ${HISTORY_DAYS} days`,
      value,
      unit: "ms",
    })),
    { name: "capability table, first read of one slot in four", value: coldMs, unit: "ms" },
  ];
}

const analytics: Benchmark = async ({ quick }) => {
  const runs = quick ? 10_000 : 100_000;
  const start = () =>
    startServer({ dataFolder: scratchFolder(), port: 0, dashboard: false, logLevel: "error", firstAdmin: ADMIN });
  const [large, small] = await Promise.all([start(), start()]);
  try {
    const [whole, tenth] = await Promise.all([
      fill(large, runs, runs / HISTORY_DAYS),
      fill(small, runs / 10, runs / HISTORY_DAYS),
    ]);
    const { scan } = await timeInTurns(5, { scan: () => large.context.pool.query(SCAN) });
    const pages = [
      pagesOf(large, whole.procedureId, WINDOW_DAYS),
      pagesOf(small, tenth.procedureId, WINDOW_DAYS),
    ] as const;
    return [
      {
        name: `generating ${runs} runs and ${runs * MEASUREMENTS} measurements`,
        value: whole.generateMs / 1000,
        unit: "s",
      },
      { name: "rebuilding their rollups", value: whole.rebuildMs / 1000, unit: "s" },
      ...(await pageFigures(...pages, scan, quick ? 5 : 15)),
      ...(await worstCases(large, whole.procedureId)),
    ];
  } finally {
    await Promise.all([large.close(), small.close()]);
  }
};

export default analytics;
