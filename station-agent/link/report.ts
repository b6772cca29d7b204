import {
  MOST_REPORTED_PARKED_RUNS,
  type ParkedRun,
  type ReleaseReport,
  type StationReport,
  type UnitReport,
} from "../../core/live/link.ts";
import type { ScreenSource } from "../screen/screen-source.ts";

const LONGEST_TEXT = 2000;

const clipped = (text: string): string => text.slice(0, LONGEST_TEXT);

function unitsOf(station: ScreenSource): UnitReport[] {
  const shown = new Set(station.view().slots.map(({ key, run }) => `${run} ${key}`));
  return station.runs().flatMap(({ id, state }) =>
    state.slots
      .filter(({ key }) => shown.has(`${id} ${key}`))
      .map((slot) => ({
        slot: slot.name,
        serial_number: clipped(slot.unit?.serial_number ?? ""),
        procedure: state.procedure.name,
        started_at: state.started_at,
        outcome: slot.verdict?.outcome ?? null,
      })),
  );
}

export function reportOf(station: ScreenSource, parked: ParkedRun[], releases: ReleaseReport[]): StationReport {
  const { queue, operator, shift, problem } = station.view();
  return {
    sent_at: Date.now(),
    queued_runs: queue.queued,
    parked_count: parked.length,
    parked_runs: parked.slice(-MOST_REPORTED_PARKED_RUNS),
    units: unitsOf(station),
    releases: releases.map(({ pending, ...release }) => ({
      ...release,
      pending: pending && { ...pending, error: pending.error && clipped(pending.error) },
    })),
    operator: operator?.name ?? null,
    shift,
    problem: problem && clipped(problem.message),
  };
}
