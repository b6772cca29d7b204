import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { Plug } from "../../core/format/procedure.ts";
import type { EventOf } from "../../core/run/events.ts";
import { engineFault, FaultError, faultSummary } from "../workers/fault.ts";
import type { PlugHost, PlugListener, Workers } from "../workers/handles.ts";
import type { Fault, LogLine, PlugReply, PlugRequest, PlugSpec } from "../workers/protocol.ts";
import type { Lane } from "./lane.ts";
import type { Resource } from "./leases.ts";
import { Patience } from "./patience.ts";

/** One plug through its life: opened, perhaps lost and opened again, and closed. */
export class PlugInstance {
  /** The lanes that keep it open, and that hear of it. A shared plug has the shared lane of each execution. */
  readonly owners = new Set<Lane>();
  /** The lanes that have called it since it was opened, and so depend on its state. */
  readonly users = new Set<Lane>();
  /** Why it did not open. It is not tried again until the next execution. */
  failure: string | undefined;
  /** A background task of it has died, so it must not be kept for the next unit. */
  isImpaired = false;
  private host: PlugHost | undefined;
  /** Opening and closing take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly pending = new Set<{ signal: AbortSignal }>();

  constructor(
    readonly plug: Plug,
    private readonly workers: Workers,
    /** Undefined for `exclusive: false`. */
    readonly resource: Resource | undefined,
    readonly uses: readonly PlugInstance[],
  ) {}

  get isOpen(): boolean {
    return this.host?.alive === true;
  }

  get isShared(): boolean {
    return this.plug.scope === "execution" || this.plug.scope === "station";
  }

  get methods(): readonly string[] {
    return this.host?.methods ?? [];
  }

  /** Itself and all that it uses, in opening order. */
  withUses(): PlugInstance[] {
    return [...new Set([...this.uses.flatMap((used) => used.withUses()), this])];
  }

  noteUser(lane: Lane): void {
    for (const used of this.uses) used.noteUser(lane);
    this.users.add(lane);
  }

  /** Opens it if need be. A failure makes its owners' runs ERROR and is left in `failure`. */
  async open(): Promise<void> {
    if (!this.isOpen) await this.inTurn(() => this.start());
  }

  /** Resolves to what went wrong. */
  close(): Promise<string | undefined> {
    const { host } = this;
    const owners = [...this.owners];
    this.host = undefined;
    this.isImpaired = false;
    return this.inTurn(async () => {
      if (!host) return undefined;
      const fault = await host.close();
      const problem = fault && `The plug ${this.plug.key} did not close: ${faultSummary(fault)}`;
      if (fault) this.log({ level: "ERROR", message: fault.trace }, owners);
      this.announce(fault ? "failed" : "closed", owners);
      if (problem) for (const lane of owners) lane.stationError(problem);
      return problem;
    });
  }

  async request(request: PlugRequest, signal: AbortSignal): Promise<PlugReply> {
    if (!this.host) {
      const why = this.failure ?? `The plug ${this.plug.key} is not open: its process has ended.`;
      return { kind: "fault", fault: engineFault(new JiglineError("plug_unavailable", why)) };
    }
    const call = { signal };
    this.pending.add(call);
    const reply = await this.host.request(request, signal);
    this.pending.delete(call);
    return reply;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.turn.then(work);
    this.turn = done;
    return done;
  }

  private async start(): Promise<void> {
    if (this.isOpen || this.failure) return;
    const missing = this.uses.find((used) => !used.isOpen);
    if (missing) return this.fail(`it uses ${missing.plug.key}, which is not open`, !missing.failure);
    this.announce("opening");
    const patience = new Patience(this.owners);
    try {
      this.host = await this.workers.openPlug(this.spec(), this.listener(), patience.signal);
      this.announce("open");
    } catch (error) {
      const fault = error instanceof FaultError ? error.fault : undefined;
      if (fault && !patience.signal.aborted) this.log({ level: "ERROR", message: fault.trace });
      const cause = fault ? faultSummary(fault) : messageOf(error);
      this.fail(patience.signal.aborted ? String(patience.signal.reason) : cause, !patience.endedByAbort);
    } finally {
      patience.end();
    }
  }

  private fail(why: string, isError: boolean): void {
    this.failure = `The plug ${this.plug.key} did not open: ${why}`;
    this.announce("failed");
    if (isError) for (const lane of this.owners) lane.stationError(this.failure);
  }

  private spec(): PlugSpec {
    const { key, code, driver = "", config } = this.plug;
    const uses = Object.fromEntries(this.uses.map((used) => [used.plug.key, used.methods]));
    return { key, source: code ?? { driver }, config, uses };
  }

  private listener(): PlugListener {
    return {
      log: (line) => this.log(line),
      lost: (fault) => this.lost(fault),
      taskFailed: (fault) => {
        this.isImpaired = true;
        this.log({ level: "ERROR", message: fault.trace });
        for (const lane of this.owners) {
          lane.stationError(`A background task of the plug ${this.plug.key} failed: ${faultSummary(fault)}`);
          lane.haltIfPolicySays();
        }
      },
      plug: (key, request, signal) => {
        const used = this.uses.find((instance) => instance.plug.key === key);
        if (used && !this.isShared) for (const lane of this.owners) used.noteUser(lane);
        if (used) return used.request(request, signal);
        throw new JiglineError("plug_not_leased", `The plug ${this.plug.key} does not list ${key} under "uses".`);
      },
    };
  }

  private lost(fault: Fault): void {
    this.host = undefined;
    const message = `The plug ${this.plug.key} has to be restarted, and its state is gone: ${faultSummary(fault)}`;
    this.log({ level: "ERROR", message });
    this.announce("failed");
    const { isShared } = this;
    // A slot's own plug that hung in a call has already cost that phase a TIMEOUT or an abort.
    const hung = [...this.pending].some(({ signal }) => signal.aborted);
    for (const lane of isShared ? this.users : hung ? [] : this.owners) {
      lane.stationError(message);
      if (!isShared) lane.haltIfPolicySays();
    }
    this.users.clear();
  }

  private log(line: LogLine, lanes: Iterable<Lane> = this.owners): void {
    for (const lane of lanes) lane.log({ type: "plug_log", plug_key: this.plug.key }, line);
  }

  announce(status: EventOf<"plug_status">["status"], lanes: Iterable<Lane> = this.owners): void {
    for (const lane of lanes) lane.emit({ type: "plug_status", plug_key: this.plug.key, status });
  }
}
