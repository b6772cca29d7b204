import type { ProcedureBundle } from "../../procedure/bundle-format.ts";
import type { StopSignal } from "./abort.ts";
import type {
  CodeTarget,
  Fault,
  FinishedPhase,
  LogLine,
  PhaseEnd,
  PhaseJob,
  PhaseReport,
  PlugReply,
  PlugRequest,
  PlugSpec,
} from "./protocol.ts";

export interface WorkerOptions {
  /** Absolute. It is the working directory of every phase and plug. */
  folder: string;
  /** All the code that the procedure names: phases, plugs, conditions, transforms, checks and row generators. */
  targets: readonly CodeTarget[];
  plugKeys: readonly string[];
  /** A prebuilt bundle, from a deployment. Without it the TypeScript targets are bundled here, through a cache. */
  bundle?: ProcedureBundle;
  /** An interpreter or a virtual environment. Default: `JIGLINE_PYTHON`, the folder's `.venv` or `venv`, then PATH. */
  python?: string;
  /** Each process listens for a debugger, on `port` and upward, and says so through `announce`. */
  debug?: { port?: number; wait?: boolean; announce(message: string): void };
}

/** Carries a request to a plug. A rejection is thrown in the caller, as a `fault` reply is. */
export type Broker = (key: string, request: PlugRequest, signal: AbortSignal) => Promise<PlugReply>;

/** The engine's side of one attempt. Nothing is called after the attempt's promise has settled. */
export interface PhaseListener {
  /** A worker has the job. Start the phase's timeout here, as starting a process is not the phase's time. */
  started?(): void;
  /** If it throws, the attempt is stopped and ends as `crashed`. Logs are already bounded. */
  report(report: PhaseReport): void;
  /** Hand `signal` on to `PlugHost.request`: it is aborted when the caller gives up or is stopped. */
  plug: Broker;
  /** The operator's value for a declared input, once submitted. */
  input(key: string): Promise<unknown>;
  /** `ui.ask`: unchecked component definitions, to the submitted values by key. `signal` withdraws the prompt. */
  ask(components: unknown, signal: AbortSignal): Promise<Record<string, unknown>>;
  /** Asked only for names that the function may use, most of which are no phase. */
  finished(key: string): FinishedPhase | undefined;
}

export interface ShellJob {
  command: string;
  shell?: string;
  /** Relative to the procedure folder, or absolute. */
  workingDirectory?: string;
  env?: Record<string, string>;
}

export interface PlugListener {
  log(line: LogLine): void;
  /** For the plug's calls to the plugs that it `uses`. */
  plug: Broker;
  /** One of its background tasks threw. The plug stays open. */
  taskFailed(fault: Fault): void;
  /** The host died, or was killed for hanging, while the plug was open. Open the plug again to go on. */
  lost(fault: Fault): void;
}

/** One open plug, in a process of its own. */
export interface PlugHost {
  readonly methods: readonly string[];
  readonly alive: boolean;
  /**
   * Never rejects. Requests take turns, so the broker needs no queue. After `signal` aborts, a waiting request is
   * dropped, and a running one has 2 s to end before the host is killed and `lost` is called.
   */
  request(request: PlugRequest, signal?: AbortSignal): Promise<PlugReply>;
  /** Stops its tasks and runs its clean-up, once, within `timeoutMs` (default 10 s). Resolves to what went wrong. */
  close(timeoutMs?: number): Promise<Fault | undefined>;
}

/**
 * The processes of one procedure, from `startWorkers` in start-workers.ts. They stay warm between units.
 * There is no cap here: each call takes an idle process or starts one.
 *
 * Aborting a `signal` asks the code to stop, kills it with its child processes 2 s later, and replaces the worker.
 */
export interface Workers {
  /** Starts workers until `count` exist for the language, and resolves when they are ready. Optional. */
  warm(language: CodeTarget["language"], count: number): Promise<void>;
  /** The plug keys that the function's parameters name. Cached. Empty if it cannot be loaded: `run` then says why. */
  plugsOf(target: CodeTarget, signal?: AbortSignal): Promise<readonly string[]>;
  /** Never rejects. It settles only when the function has ended or its process is dead, and no plug call is left. */
  run(job: PhaseJob, listener: PhaseListener, signal?: StopSignal): Promise<PhaseEnd>;
  /** Never rejects. Ends as `continue`, `fail`, `crashed` or `interrupted`. */
  runShell(job: ShellJob, log: (line: LogLine) => void, signal?: StopSignal): Promise<PhaseEnd>;
  /** A transform or a custom check: calls it with the value. Rejects with a `FaultError` (fault.ts). */
  apply(target: CodeTarget, value: unknown, signal?: AbortSignal): Promise<unknown>;
  /** The rows of a `for_each` generator, which may name `parameters`. Rejects with a `FaultError`, also past `limit`. */
  rows(
    target: CodeTarget,
    parameters: Record<string, unknown>,
    limit: number,
    signal?: AbortSignal,
  ): Promise<unknown[]>;
  /** Rejects with a `FaultError`. It sets no time limit of its own. */
  openPlug(plug: PlugSpec, listener: PlugListener, signal?: AbortSignal): Promise<PlugHost>;
  /** Ends every process. Plugs that are still open are closed first. */
  close(): Promise<void>;
}
