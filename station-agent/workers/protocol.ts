/**
 * The messages between the engine's process and a phase worker or plug host: one JSON object a line, the same
 * in TypeScript and Python. Both ends ship together, so the messages are typed and not parsed.
 */
import type { CodeRef } from "../../core/format/procedure.ts";

declare const PACKED: unique symbol;

/** Any value, in the JSON form of packing.ts. The broker carries it from a caller to a plug without opening it. */
export type Packed = { readonly [PACKED]: true };

export type CodeTarget = CodeRef;

/** An exception of either language. */
export interface Fault {
  /** The class name, then the names of its base classes. `fail_on` matches any of them. */
  types: string[];
  message: string;
  /** Ready to show: type, message and the user's own frames. */
  trace: string;
  /** The Python module that defines the class, so that a phase which imports the class can catch it. */
  module?: string;
  /** Such as `ENOENT`, or the code of a `JiglineError`. */
  code?: string;
}

export type Scalar = string | number | boolean;
export type LogLevel = "DEBUG" | "INFO" | "WARNING" | "ERROR" | "CRITICAL";

export interface LogLine {
  level: LogLevel;
  message: string;
  /** Relative to the procedure folder. Captured output has none. */
  file?: string;
  line?: number;
}

export interface UnitFields {
  serial_number?: string | null;
  part_number?: string | null;
  revision_number?: string | null;
  batch_number?: string | null;
  sub_units?: Record<string, string> | null;
  metadata?: Record<string, Scalar>;
}

export type IdentityField = "serial_number" | "part_number" | "revision_number" | "batch_number";

export interface RunFields {
  id?: string;
  /** The slot's key, `default` or `<shared>`. */
  slot_id: string;
  job_id: string;
  /** From 0. */
  retry_count: number;
  /** Null where it is unlimited. */
  retry_limit: number | null;
  operated_by?: string | null;
  metadata?: Record<string, Scalar>;
}

/** One attempt of a phase, or one `run_if`. Nothing in it grows with the procedure. */
export interface PhaseJob {
  target: CodeTarget;
  /** The function is a `run_if`: it ends as `condition`, and any result but a boolean is an error. */
  condition?: boolean;
  phase: { key: string; name: string };
  run: RunFields;
  unit: UnitFields;
  parameters?: Record<string, unknown>;
  row?: unknown;
  /** The keys of the phase's input components. Reading one waits for the operator. */
  inputs?: readonly string[];
  /** `PlugHost.methods` of each leased plug. A call to any other plug still reaches the broker, to be refused. */
  plugs?: Record<string, readonly string[]>;
}

export interface AxisResult {
  data: readonly unknown[];
  aggregations?: Record<string, unknown>;
}

export interface MeasurementResult {
  value?: unknown;
  aggregations?: Record<string, unknown>;
  x_axis?: AxisResult;
  y_axis?: Record<string, AxisResult>;
}

/** What a later phase sees of a finished one. */
export interface FinishedPhase {
  /** Lower case: `pass`, `fail`, `error`, `timeout`, `stop` or `skip`. */
  outcome: string;
  duration_ms: number;
  measurements: Record<string, MeasurementResult>;
  result?: unknown;
}

/** `x`, or a y axis by the key that the phase wrote. */
export type AxisName = "x" | { y: string };

export type StepOutcome = "PASS" | "FAIL" | "ERROR" | "SKIP";

/**
 * What a running phase tells the engine, each as it happens, so that a hang or a kill loses none.
 * A value is JSON plus non-finite numbers. Typed and numpy arrays arrive as plain arrays, and bytes as hex text. An
 * integer too large for a double is a bigint in a measurement, and decimal text elsewhere.
 */
export type PhaseReport =
  | { type: "value"; key: string; value: unknown }
  | { type: "axis"; key: string; axis: AxisName; data: unknown[] }
  | { type: "point"; key: string; coordinates: unknown[]; value: unknown }
  | { type: "aggregation"; key: string; axis?: AxisName; name: string; value: unknown }
  /** `limits` holds a measurement's shorthand keys, such as `min` and `max`. They are not checked yet. */
  | { type: "limits"; key: string; limits: Record<string, unknown> }
  | ({ type: "log" } & LogLine)
  /** Already merged: some 30 a second for each key, and always the last. */
  | { type: "ui_value"; key: string; value: unknown }
  /** From `ui.set`. Null clears a field. */
  | { type: "ui_fields"; key: string; fields: Record<string, unknown> }
  | { type: "attachment"; name: string; mimetype: string; data: Uint8Array }
  | { type: "link"; name: string; url: string }
  | { type: "identity"; field: IdentityField; value: string | null }
  | { type: "sub_unit"; key: string; serial_number: string }
  | { type: "operated_by"; value: string | null }
  /** Null removes the key. */
  | { type: "metadata"; of: "run" | "unit"; key: string; value: Scalar | null }
  /** Step ids count from 1 in each attempt. A step that a kill cuts short is never finished. */
  | { type: "step_started"; step: number; parent?: number; name: string; expected?: string }
  | { type: "step_finished"; step: number; outcome: StepOutcome; actual?: string; reason?: string }
  /** A `sleep` to show. Null `duration_ms` ends it. */
  | { type: "countdown"; label: string; duration_ms: number | null };

/** How the function ended. The engine makes the outcome from this and the measurements. */
export type PhaseEnd =
  /** It returned nothing, `"continue"`, or the plain object in `result`, which may hold bytes and bigints. */
  | { kind: "continue"; result?: Record<string, unknown> }
  /** `fail` is `phase.fail()`, a failed assertion (with `fault`) or a command's non-zero exit. */
  | { kind: "fail" | "fail_and_continue" | "stop" | "skip" | "retry"; reason: string; fault?: Fault }
  | { kind: "condition"; holds: boolean }
  /** It threw, or returned something else. `fail_on` applies. */
  | { kind: "error"; fault: Fault }
  /** The worker died, a background task threw or the code could not be loaded. Always ERROR. */
  | { kind: "crashed"; fault: Fault }
  /** The engine's signal stopped it. `failure` is the reason of a `phase.fail()` that came first. */
  | { kind: "interrupted"; failure?: string };

/** One use of a plug. `member` may be a dotted path. The broker needs to read nothing but `member`. */
export type PlugRequest =
  /** Python callers always send `kwargs`. Without it, a last argument that is a plain object may stand for them. */
  | { op: "call"; member: string; args: Packed; kwargs?: Packed }
  | { op: "get"; member: string }
  | { op: "set"; member: string; value: Packed }
  /** The next item of the generator that a call to `member` returned, or the end of its use. */
  | { op: "next" | "end"; member: string; stream: number };

export type PlugReply =
  | { kind: "value"; value?: Packed }
  | { kind: "stream"; stream: number }
  | { kind: "done" }
  /** Answers to `get`: the member is a method, or an object that stays in the host and has members of its own. */
  | { kind: "method" | "object" }
  | { kind: "fault"; fault: Fault };

export interface PlugSpec {
  key: string;
  source: CodeTarget | { driver: string };
  config?: Record<string, unknown>;
  /** `PlugHost.methods` of each plug that it `uses`. */
  uses?: Record<string, readonly string[]>;
}

/** What the engine asks of a child. Each gets one `done`. */
export type Order =
  | { op: "run"; job: PhaseJob; finished?: Packed }
  | { op: "inspect"; target: CodeTarget }
  | { op: "apply"; target: CodeTarget; value: Packed }
  | { op: "rows"; target: CodeTarget; parameters: Packed; limit: number }
  | { op: "open"; plug: PlugSpec }
  | { op: "use"; request: PlugRequest }
  | { op: "close" };

/** What a child asks of the engine. Each gets one `answer`. */
export type Question =
  | { op: "plug"; key: string; request: PlugRequest }
  | { op: "input"; key: string }
  | { op: "ask"; components: unknown }
  | { op: "finished"; key: string };

export interface ChildSettings {
  folder: string;
  plug_keys: readonly string[];
  /** TypeScript only. */
  bundle?: { code: string; map: string };
  debug?: { port: number; wait: boolean };
}

export type ToChild =
  | { type: "settings"; settings: ChildSettings }
  | { type: "order"; id: number; order: Order }
  | { type: "cancel"; id: number }
  | { type: "answer"; id: number; value?: unknown; fault?: Fault };

/** `order` is the id of the order that the message belongs to, so that a stray thread cannot write to a later one. */
export type FromChild =
  | { type: "hello"; executable: string }
  | { type: "notice"; message: string }
  | { type: "report"; order: number; report: Packed }
  /** A `blocking` question is answered on the channel that it came by, as the child's event loop is held. */
  | { type: "question"; order: number; id: number; question: Question; blocking?: boolean }
  | { type: "withdraw"; id: number }
  /** The phase has already earned this end, whatever it does next. With `stop`, the engine stops it. */
  | { type: "decided"; order: number; end: PhaseEnd; stop: boolean }
  /** A plug's background task threw. */
  | { type: "task_failed"; fault: Fault }
  /** `spent` means that the process holds leftovers, such as a thread, and must not be used again. */
  | { type: "done"; id: number; value?: unknown; fault?: Fault; spent?: boolean };
