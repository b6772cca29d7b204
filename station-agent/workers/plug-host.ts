import { untilAborted } from "./abort.ts";
import { BoundedLog, pipesRead } from "./captured-output.ts";
import type { Child, ChildListener, ChildMessage } from "./child.ts";
import { engineFault, FaultError, plainFault } from "./fault.ts";
import type { PlugHost, PlugListener } from "./handles.ts";
import type { Pool } from "./pool.ts";
import type { Fault, LogLine, PhaseReport, PlugReply, PlugRequest, PlugSpec } from "./protocol.ts";
import { Questions } from "./questions.ts";

const CLOSE_LIMIT_MS = 10_000;
/** A plug may be open for weeks, so the bound on its log holds for each span of this length. */
const LOG_WINDOW_MS = 60_000;

/** The engine's handle on one plug. Its process goes back to the pool after a clean close. */
export class HostedPlug implements PlugHost, ChildListener {
  methods: readonly string[] = [];
  private readonly log = new BoundedLog((line) => this.listener.log(line));
  private readonly logWindow = setInterval(() => this.log.flush(), LOG_WINDOW_MS).unref();
  private readonly questions: Questions;
  private turn: Promise<unknown> = Promise.resolve();
  private opened = false;
  private closing?: Promise<Fault | undefined>;
  private released?: Promise<void>;

  constructor(
    private readonly child: Child,
    private readonly pool: Pool,
    private readonly listener: PlugListener,
    private readonly onReleased: () => void,
  ) {
    this.questions = new Questions(
      child,
      (key, request, signal) => listener.plug(key, request, signal),
      () => Promise.reject(new Error("Only a phase can ask that.")),
    );
  }

  get alive(): boolean {
    return !this.closing && this.child.alive;
  }

  async open(plug: PlugSpec, signal?: AbortSignal): Promise<void> {
    this.child.listen(this);
    const { value, fault } = await this.child.order({ op: "open", plug }, signal);
    if (fault) {
      this.child.spent = true;
      await this.release();
      throw new FaultError(fault);
    }
    this.methods = value as string[];
    this.opened = true;
  }

  request(request: PlugRequest, signal?: AbortSignal): Promise<PlugReply> {
    if (this.closing) return Promise.resolve({ kind: "fault", fault: plainFault("Error", "The plug is closed.") });
    const before = this.turn;
    const reply = untilAborted(before, signal).then(
      () => this.use(request, signal),
      (reason): PlugReply => ({ kind: "fault", fault: engineFault(reason) }),
    );
    // The turn resolves to nothing, or each reply would keep all earlier ones in memory.
    this.turn = Promise.all([before, reply]).then(() => {});
    return reply;
  }

  close(timeoutMs = CLOSE_LIMIT_MS): Promise<Fault | undefined> {
    this.closing ??= this.child.alive ? this.closeWithin(timeoutMs) : this.release().then(() => undefined);
    return this.closing;
  }

  output(line: LogLine): void {
    this.log.add(line);
  }

  message(message: ChildMessage): void {
    if (message.type === "question") this.questions.receive(message);
    else if (message.type === "withdraw") this.questions.withdraw(message.id);
    else if (message.type === "task_failed") this.listener.taskFailed(message.fault);
    else if (message.type === "report") {
      const report = message.report as unknown as PhaseReport;
      if (report.type === "log") this.log.add(report);
    }
  }

  died(fault: Fault): void {
    if (this.closing || !this.opened) return;
    this.listener.lost(fault);
    this.release();
  }

  private async use(request: PlugRequest, signal: AbortSignal | undefined): Promise<PlugReply> {
    const { value, fault } = await this.child.order({ op: "use", request }, signal);
    return fault ? { kind: "fault", fault } : (value as PlugReply);
  }

  private async closeWithin(timeoutMs: number): Promise<Fault | undefined> {
    const timer = setTimeout(
      () => this.child.kill(`did not close in ${timeoutMs / 1000} s, and was killed`),
      timeoutMs,
    );
    await this.turn;
    const { fault } = await this.child.order({ op: "close" });
    clearTimeout(timer);
    if (fault) this.child.spent = true;
    await this.release();
    return fault;
  }

  private release(): Promise<void> {
    this.released ??= (async () => {
      // Left to exit by itself, it flushes the files that the plug kept open.
      await (this.child.spent ? this.child.end() : pipesRead());
      await this.pool.giveBack(this.child);
      this.questions.cancel();
      await this.questions.settle();
      clearInterval(this.logWindow);
      this.log.flush();
      this.onReleased();
    })();
    return this.released;
  }
}
