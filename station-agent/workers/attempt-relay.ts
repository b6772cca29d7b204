import { onAbort, type StopSignal, untilAborted } from "./abort.ts";
import { BoundedLog, pipesRead } from "./captured-output.ts";
import type { Child, ChildListener, ChildMessage, Done } from "./child.ts";
import { engineFault } from "./fault.ts";
import type { PhaseListener } from "./handles.ts";
import { LiveValues } from "./live-values.ts";
import { pack, unpack } from "./packing.ts";
import type { LogLine, Order, Packed, PhaseEnd, PhaseReport } from "./protocol.ts";
import { type OtherQuestion, Questions } from "./questions.ts";
import { readReport } from "./read-report.ts";

/** Stands between the engine and a worker for one attempt. */
export class AttemptRelay implements ChildListener {
  private readonly log = new BoundedLog((line) => this.deliver(() => ({ ...line, type: "log" })));
  private readonly liveValues = new LiveValues((report) => this.deliver(() => readReport(report)));
  private readonly questions: Questions;
  /** The end that stopped the function early. */
  private cutShort?: PhaseEnd;
  private failure?: string;

  constructor(
    private readonly child: Child,
    private readonly listener: PhaseListener,
  ) {
    this.questions = new Questions(
      child,
      (key, request, signal) => listener.plug(key, request, signal),
      (question, signal) => this.answer(question, signal),
    );
  }

  async run(order: Order, signal: StopSignal | undefined): Promise<PhaseEnd> {
    this.child.listen(this);
    const running = this.child.order(order);
    const forget = onAbort(signal, () => this.stopWith({ kind: "interrupted" }));
    const done = await running;
    await pipesRead();
    this.child.listen(undefined);
    if (done.died || this.cutShort) this.questions.cancel();
    await this.questions.settle();
    forget();
    this.liveValues.flush();
    this.log.flush();
    return this.endOf(done);
  }

  output(line: LogLine): void {
    this.log.add(line);
  }

  message(message: ChildMessage): void {
    if (message.type === "report") this.relay(message.report);
    else if (message.type === "withdraw") this.questions.withdraw(message.id);
    else if (message.type === "question") this.questions.receive(message);
    else if (message.type === "decided") {
      if (message.end.kind === "fail" || message.end.kind === "stop") this.failure ??= message.end.reason;
      if (message.stop) this.stopWith(message.end);
    }
  }

  private relay(packed: Packed): void {
    // These fields are plain text, so a value that will be merged away need not be unpacked.
    const report = packed as unknown as PhaseReport;
    if (report.type === "ui_value") this.liveValues.set(report.key, packed);
    else if (report.type === "log") this.log.add(report);
    else this.deliver(() => readReport(packed));
  }

  private deliver(report: () => PhaseReport): void {
    try {
      this.listener.report(report());
    } catch (error) {
      this.stopWith({ kind: "crashed", fault: engineFault(error) });
    }
  }

  private async answer(question: OtherQuestion, signal: AbortSignal): Promise<Packed> {
    if (question.op === "finished") return pack(this.listener.finished(question.key) ?? null);
    // The operator must see the latest values before answering.
    this.liveValues.flush();
    const answer =
      question.op === "input" ? this.listener.input(question.key) : this.listener.ask(question.components, signal);
    return pack(await untilAborted(answer, signal));
  }

  private stopWith(end: PhaseEnd): void {
    this.cutShort ??= end;
    this.child.spent = true;
    this.child.interrupt();
    this.questions.cancel();
  }

  private endOf({ value, fault }: Done): PhaseEnd {
    if (this.cutShort?.kind === "interrupted") return { kind: "interrupted", failure: this.failure };
    return this.cutShort ?? (fault ? { kind: "crashed", fault } : (unpack(value) as PhaseEnd));
  }
}
