/** What the station agent and `jigline run` hold. `openEngine` in engine.ts makes one. */
import type { JsonObject } from "../../core/format/json.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import type { AnswerRefusal, RunEvent } from "../../core/run/events.ts";
import type { Unit } from "../../core/run/parts.ts";
import type { RunState } from "../../core/run/state.ts";
import type { Journal } from "../journal/journal.ts";
import type { WorkerOptions } from "../workers/handles.ts";

export interface EngineOptions extends Pick<WorkerOptions, "folder" | "bundle" | "python" | "debug"> {
  procedure: Procedure;
  journal: Journal;
  /** The server's id. Default: the file's `id`, or else the procedure's name. */
  procedureId?: string;
  deploymentId?: string;
  /** Picks among the plugs that share a key. */
  plugTags?: readonly string[];
  /** By plug key, laid over the procedure's `config`. `{secret: NAME}` in either stands for a value of `secrets`. */
  plugConfig?: Readonly<Record<string, JsonObject>>;
  /** By name. Their values are masked in every event and attachment. */
  secrets?: Readonly<Record<string, string>>;
}

/** Values by field of the identity form, such as `serial_number`, `sub_unit:KEY` and `metadata:KEY`. */
export type IdentityValues = Readonly<Record<string, unknown>>;

export interface StartOptions {
  /** The slots that take part. Default: all. Under `start: independent`, give one. */
  slots?: readonly string[];
  /** By slot key. The form's defaults fill the gaps. */
  identities?: Readonly<Record<string, IdentityValues>>;
  /**
   * What happens to a slot whose identity is incomplete. `ask`, the default, opens the identity form as a prompt.
   * `refuse` rejects the start. `unknown` fills in `UNKNOWN`. A value that breaks its rule always rejects the start.
   */
  missingIdentity?: "ask" | "refuse" | "unknown";
  /** All of them, from `resolveParameters`. Default: the procedure's. */
  parameters?: JsonObject;
  /** An expression that selects main phases, and makes the run partial. */
  tags?: string;
  operator?: string;
  /** Whether the journal goes to the outbox. */
  upload: boolean;
  /** Called for each unit if the procedure has `requires`. Resolves to why the unit may not be tested, if so. */
  gate?(unit: Unit): Promise<string | undefined>;
  /** Answers given beforehand, by phase key and then component key. */
  answers?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** How long a prompt may wait before its phase is ERROR. */
  promptTimeoutMs?: number;
  /** No start will follow, so station-scope plugs close with this one and a failure to close reaches its record. */
  last?: boolean;
}

/** One start, of all its slots. */
export interface Execution {
  readonly id: string;
  readonly slots: readonly string[];
  /**
   * The fold of exactly the events that listeners have been given. It changes in place: serialise or copy it at
   * once, and use `elapsedMs()` for a snapshot's `elapsed_ms`.
   */
  readonly state: RunState;
  /** The final state, synced to disk, after `run_finished`. Never rejects. `recordsOf` makes the records. */
  readonly finished: Promise<RunState>;
  elapsedMs(): number;
  /** Empty if the answer was taken. The first valid answer wins. Refusals are also emitted, as `ui_error`. */
  answer(requestId: string, values: Readonly<Record<string, unknown>>): Promise<AnswerRefusal[]>;
  /** Says that nobody can answer any more, so that a prompt with no deadline ends as ERROR and does not hang. */
  abandonPrompts(reason: string): void;
  /** Stops setup and main, in one slot or all. Teardown still runs, and asking again changes nothing. */
  abort(options?: { slot?: string; reason?: string }): void;
  /** Ends teardown too. Plugs are still closed. */
  forceStop(options?: { slot?: string }): void;
}

/** Gets each batch after it is written to the journal, and `run_finished` after the journal is synced. */
export type EventListener = (events: readonly RunEvent[], execution: Execution) => void;

/** One procedure with its warm workers and station-scope plugs. */
export interface Engine {
  readonly procedure: Procedure;
  /** Those that have not finished. */
  readonly executions: readonly Execution[];
  /** Returns the function that unsubscribes. */
  subscribe(listener: EventListener): () => void;
  /** Starts the workers that a unit will need, so that the first is as quick as the rest. */
  warm(): Promise<void>;
  /**
   * Resolves before the first event is delivered. Rejects, with nothing started, as `slot_busy`, `invalid_identity`,
   * `requirement_not_met`, `invalid_argument` or `journal_unwritable`.
   */
  start(options: StartOptions): Promise<Execution>;
  /** Aborts what is running, waits for its teardown, and ends every process. Resolves to the plugs' close errors. */
  close(): Promise<string[]>;
}
