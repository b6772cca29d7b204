import type { OutputOf, ParsedInputOf } from "../../core/api/table.ts";
import { thinWaveform, waveformLength } from "../../core/statistics/thin-waveform.ts";
import { select } from "../database/sql.ts";
import { readMeasurements } from "../runs/read/measurements.ts";
import { definitionsOf, readRunNames, resultsOf } from "./readings.ts";
import type { ProcedureScope } from "./scope.ts";

/** No further run is read once this many points have been. */
const MOST_POINTS = 5_000_000;

interface Found {
  run_seq: number;
  position: number;
  started_at: Date;
}

/** Failures first, since they are what an overlay is looked at for, then the latest. */
async function chooseResults(scope: ProcedureScope, input: ParsedInputOf<"analytics.waveforms">): Promise<Found[]> {
  const { from, where } = resultsOf(scope, await definitionsOf(scope, input));
  const latest = (condition: string, limit: number) =>
    select<Found>(
      scope.pool,
      `SELECT m.run_seq, m.position, m.started_at FROM ${from}
       WHERE ${where} AND m.kind IN ('multidimensional', 'json') AND ${condition}
       ORDER BY m.started_at DESC, m.run_seq DESC LIMIT ${limit}`,
      where.values,
    );
  const [failed, others] = await Promise.all([
    latest("m.outcome = 'FAIL'", input.limit),
    latest("m.outcome <> 'FAIL'", input.limit),
  ]);
  const roomForFailed = Math.max(Math.ceil(input.limit / 2), input.limit - others.length);
  return [...failed.slice(0, roomForFailed), ...others].slice(0, input.limit);
}

export async function readWaveforms(scope: ProcedureScope, input: ParsedInputOf<"analytics.waveforms">) {
  const chosen = await chooseResults(scope, input);
  const runs = await readRunNames(
    scope.pool,
    chosen.map(({ run_seq }) => run_seq),
  );
  const waveforms: OutputOf<"analytics.waveforms">["data"] = [];
  let pointsRead = 0;
  for (const { run_seq, position, started_at } of chosen) {
    if (pointsRead >= MOST_POINTS) break;
    const [stored] = await readMeasurements(scope.pool, { runSeqs: [run_seq], position });
    const run = runs.get(run_seq);
    if (!stored || !run) continue;
    const points = waveformLength(stored.measurement);
    pointsRead += points;
    const measurement = thinWaveform(stored.measurement, input.columns);
    waveforms.push({ ...run, started_at: started_at.toISOString(), points, measurement });
  }
  return waveforms;
}
