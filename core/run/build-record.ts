import type { AttemptOutcome } from "./outcomes.ts";
import type { RecordLog, StationPhase, StationRecord } from "./record.ts";
import { RECORD_FORMAT_VERSION } from "./record-rules.ts";
import type { AttemptState, LogEntry, PhaseState, RunState, SlotState } from "./state.ts";

type Timestamp = (ms: number) => string;

const RECORDED_AS: Record<AttemptOutcome, Pick<StationPhase, "outcome" | "ending">> = {
  PASS: { outcome: "PASS" },
  FAIL: { outcome: "FAIL" },
  SKIP: { outcome: "SKIP" },
  ERROR: { outcome: "ERROR" },
  TIMEOUT: { outcome: "FAIL", ending: "timeout" },
  ABORTED: { outcome: "ERROR", ending: "aborted" },
};

const NOT_RUN_BECAUSE = {
  run_if: "Its condition was false.",
  stopped: "An earlier phase stopped the run.",
  setup_failed: "Setup did not pass.",
  station_error: "The station had an error.",
  aborted: "The run was aborted.",
};

const MOST_FINDINGS_LISTED = 20;

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function plannedFields({ key, name, stage, shared, groups, requirements }: PhaseState) {
  return { key, name, stage, shared, groups, requirements };
}

/** In a record, the times of steps and plug calls count from the start of their attempt. */
function fromStartOf<Timed extends { start_ms: number }>(attempt: AttemptState, items: readonly Timed[] = []) {
  return unlessEmpty(
    items.map((item) => ({ ...item, start_ms: Math.round((item.start_ms - attempt.start_ms) * 1000) / 1000 })),
  );
}

function attemptEntry(phase: PhaseState, attempt: AttemptState, timestamp: Timestamp): StationPhase {
  const { outcome, ending } = RECORDED_AS[attempt.outcome ?? "ABORTED"];
  return {
    ...plannedFields(phase),
    outcome,
    ending: attempt.repeated ? "repeated" : ending,
    started_at: timestamp(attempt.start_ms),
    ended_at: timestamp(attempt.start_ms + (attempt.duration_ms ?? 0)),
    duration_ms: attempt.duration_ms,
    waited_ms: attempt.waited_ms,
    retry_count: attempt.retry_count,
    repeat_index: phase.repeat === undefined ? undefined : attempt.repeat_index,
    superseded: attempt.superseded,
    error: attempt.error,
    docstring: attempt.trace ?? phase.description,
    measurements: attempt.measurements,
    steps: fromStartOf(attempt, attempt.steps),
    answers: attempt.answers,
    plug_calls: fromStartOf(attempt, attempt.plug_calls),
  };
}

function notRunEntry(phase: PhaseState, at: string): StationPhase {
  const error = NOT_RUN_BECAUSE[phase.skip_reason ?? "aborted"];
  const times = { started_at: at, ended_at: at };
  return {
    ...plannedFields(phase),
    outcome: "SKIP",
    ending: "not_run",
    ...times,
    error,
    retry_count: 0,
    measurements: [],
  };
}

/** In the order in which they began, which `depends_on` and a group's retry make differ from the plan's. */
function phaseEntries(phases: readonly PhaseState[], endMs: number, timestamp: Timestamp): StationPhase[] {
  const timed = phases.flatMap((phase) => {
    if (phase.attempts.length > 0 || phase.status === "omitted") {
      return phase.attempts.map((attempt) => ({
        ms: attempt.start_ms,
        entry: attemptEntry(phase, attempt, timestamp),
      }));
    }
    const ms = phase.skipped_ms ?? endMs;
    return { ms, entry: notRunEntry(phase, timestamp(ms)) };
  });
  return timed.sort((a, b) => a.ms - b.ms).map(({ entry }) => entry);
}

function logEntry({ at_ms, source_file, line_number = 0, ...entry }: LogEntry, timestamp: Timestamp): RecordLog {
  const source = source_file ?? entry.phase_key ?? entry.plug_key ?? "";
  return { ...entry, timestamp: timestamp(at_ms), source_file: source, line_number };
}

function recordOf(state: RunState, slot: SlotState): StationRecord[] {
  const { unit, verdict } = slot;
  if (!unit || !verdict) return [];
  const startMs = Date.parse(state.started_at);
  const timestamp: Timestamp = (ms) => new Date(startMs + ms).toISOString();
  const why = verdict.findings.slice(0, MOST_FINDINGS_LISTED).map((finding) => finding.message);
  const record: StationRecord = {
    id: slot.run_id,
    format_version: RECORD_FORMAT_VERSION,
    outcome: verdict.outcome,
    marginal: verdict.marginal,
    partial: state.partial,
    simulated: state.simulated,
    procedure_id: state.procedure_id,
    procedure_name: state.procedure.name,
    procedure_version: state.procedure.version,
    deployment_id: state.deployment_id,
    execution_id: state.execution_id,
    slot_key: slot.key,
    slot_name: slot.name,
    started_at: timestamp(slot.start_ms ?? 0),
    ended_at: timestamp(state.elapsed_ms),
    serial_number: unit.serial_number,
    part_number: unit.part_number,
    revision_number: unit.revision_number,
    batch_number: unit.batch_number,
    sub_units: unlessEmpty(Object.values(unit.sub_units)),
    operated_by: slot.operated_by,
    docstring: unlessEmpty(why)?.join("\n"),
    metadata: slot.metadata,
    unit_metadata: unit.metadata,
    tags: state.tags,
    parameters: state.parameters,
    plugs: slot.plugs.map(({ status: _status, ...choice }) => choice),
    phases: phaseEntries(slot.phases, state.elapsed_ms, timestamp),
    logs: slot.logs.map((entry) => logEntry(entry, timestamp)),
    attachments: slot.attachments,
  };
  return [record];
}

/** One record for each slot that had a unit, once the execution has finished. */
export function recordsOf(state: RunState): StationRecord[] {
  return state.slots.flatMap((slot) => recordOf(state, slot));
}
