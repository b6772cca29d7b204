/**
 * All that is known of one execution, as plain JSON. Screens draw it and work out nothing for themselves.
 * Every `_ms` time counts from `started_at`. To draw a clock or a countdown, add the time that has passed on the
 * screen's own clock since it received `elapsed_ms`.
 */
import type { ErrorFields } from "../errors/error.ts";
import type { Answer, Component } from "../format/components.ts";
import type { Json } from "../format/json.ts";
import type { MeasurementResult } from "../limits/result.ts";
import type { AnswerRefusal, EventOf } from "./events.ts";
import type { AttemptOutcome, LogLevel, RunOutcome } from "./outcomes.ts";
import type { Attachment, Metadata, PlannedPhase, PlugCall, PlugChoice, Step, Unit, Verdict } from "./parts.ts";

export interface AttemptState {
  /** From 1. */
  attempt: number;
  retry_count: number;
  repeat_index: number;
  start_ms: number;
  waited_ms?: number;
  deadline_ms?: number;
  /** These two are absent while it runs. */
  outcome?: AttemptOutcome;
  duration_ms?: number;
  error?: string;
  trace?: string;
  /** The function asked to run again. */
  repeated?: boolean;
  /** A later attempt took its place in the verdict. */
  superseded?: boolean;
  measurements: MeasurementResult[];
  steps: Step[];
  answers?: Record<string, Answer>;
  plug_calls?: PlugCall[];
  countdown?: { label: string; start_ms: number; ends_ms: number };
}

export interface PhaseState extends PlannedPhase {
  /**
   * `running` lasts through retries and repeats. A `finished` phase has the outcome that `phaseOutcome` gives.
   * `omitted` is by `run_if`. `not_run` means that the run ended before the phase had run as often as planned;
   * the attempts that it did make still count.
   */
  status: "pending" | "running" | "finished" | "omitted" | "not_run";
  skip_reason?: EventOf<"phase_skipped">["reason"];
  skipped_ms?: number;
  /** The share of its weight that is done, from 0 to 1. */
  done: number;
  attempts: AttemptState[];
}

export interface LogEntry {
  at_ms: number;
  level: LogLevel;
  message: string;
  phase_key?: string;
  plug_key?: string;
  source_file?: string;
  line_number?: number;
}

export interface PlugState extends PlugChoice {
  status?: EventOf<"plug_status">["status"];
}

/** One slot's run. It holds the shared phases too. */
export interface SlotState {
  key: string;
  name: string;
  run_id: string;
  /** Absent while the unit is being identified. A slot that ends without one makes no record. */
  unit?: Unit;
  /** When the unit was identified, which is when its run began. */
  start_ms?: number;
  operated_by?: string;
  metadata: Metadata;
  phases: PhaseState[];
  /** The index of the phase that was last heard of. */
  current: number;
  /** `progressOf` gives the fraction. */
  weight_done: number;
  weight_total: number;
  plugs: PlugState[];
  logs: LogEntry[];
  attachments: (Attachment & { phase_key: string })[];
  /** Trouble outside any phase. */
  station_errors: string[];
  /** Set once a stop is asked for. Teardown goes on unless it is `forced`. */
  abort?: { reason: string; forced: boolean };
  /** Present only when the whole execution has ended and is on disk. */
  verdict?: Verdict;
}

export interface PromptState {
  request_id: string;
  /** Absent for a shared phase. */
  slot_id?: string;
  /** `identify_unit` for the identity form. */
  phase_key: string;
  components: Component[];
  requires_input: boolean;
  opened_ms: number;
  deadline_ms?: number;
  /** What the phase has set, by component key. A key that is absent shows its `default_value`. */
  values: Record<string, Json>;
  /** Present once submitted. The prompt then stays for its displays, until the phase ends. */
  answers?: Record<string, Answer>;
  /** Why the latest answer was refused. */
  errors: AnswerRefusal[];
  /** When that answer came. */
  refused_ms?: number;
}

export interface RunState {
  /** Of the last event folded in. */
  seq: number;
  elapsed_ms: number;
  status: "identifying" | "running" | "finished";
  execution_id: string;
  started_at: string;
  procedure_id: string;
  procedure: EventOf<"run_started">["procedure"];
  deployment_id?: string;
  parameters: Record<string, Json>;
  tags?: string;
  partial: boolean;
  simulated: boolean;
  slots: SlotState[];
  /** The open ones, oldest first. */
  prompts: PromptState[];
  /** The worst slot's. */
  outcome?: RunOutcome;
  /** Why the procedure was refused. */
  errors?: ErrorFields[];
}

/** Before `run_started`. */
export function emptyState(): RunState {
  return {
    seq: -1,
    elapsed_ms: 0,
    status: "identifying",
    execution_id: "",
    started_at: "",
    procedure_id: "",
    procedure: { name: "" },
    parameters: {},
    partial: false,
    simulated: false,
    slots: [],
    prompts: [],
  };
}

/** Weighted, from 0 to 1. */
export function progressOf(slot: SlotState): number {
  if (slot.verdict) return 1;
  return slot.weight_total > 0 ? Math.min(1, slot.weight_done / slot.weight_total) : 0;
}

export function awaitsAnswer(prompt: PromptState): boolean {
  return prompt.requires_input && prompt.answers === undefined;
}
