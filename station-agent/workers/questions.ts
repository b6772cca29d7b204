import { setMaxListeners } from "node:events";
import { Withdrawal } from "./abort.ts";
import type { Child, ChildMessage } from "./child.ts";
import { engineFault } from "./fault.ts";
import type { Broker } from "./handles.ts";
import type { PlugReply, Question } from "./protocol.ts";

export type PlugQuestion = Extract<Question, { op: "plug" }>;
export type OtherQuestion = Exclude<Question, PlugQuestion>;

/** How long a plug has to end a generator that its caller abandoned. */
const END_STREAM_MS = 2000;

/** Answers what one attempt or one plug asks of the engine, and clears up after it. */
export class Questions {
  private readonly open = new Map<number, { cancel: AbortController; answered: Promise<void> }>();
  private readonly streams = new Map<string, PlugQuestion>();
  private stop?: AbortController;

  constructor(
    private readonly child: Child,
    private readonly broker: Broker,
    private readonly answerOther: (question: OtherQuestion, signal: AbortSignal) => Promise<unknown>,
  ) {}

  receive({ id, question, blocking }: Extract<ChildMessage, { type: "question" }>): void {
    const cancel = new AbortController();
    const answer =
      question.op === "plug" ? this.reachPlug(question, cancel.signal) : this.answerOther(question, cancel.signal);
    const answered = answer
      .then((value) => this.child.send({ type: "answer", id, value }, blocking))
      .catch((error) => this.child.send({ type: "answer", id, fault: engineFault(error) }, blocking))
      .finally(() => this.open.delete(id));
    this.open.set(id, { cancel, answered });
  }

  withdraw(id: number): void {
    if (!this.stop) {
      this.stop = new AbortController();
      setMaxListeners(0, this.stop.signal);
    }
    this.open.get(id)?.cancel.abort(new Withdrawal(this.stop.signal));
  }

  /** Cancels the open questions. Later ones are still answered, since a `finally` block may need its plugs. */
  cancel(): void {
    for (const { cancel } of this.open.values()) cancel.abort();
    this.stop?.abort();
    this.stop = undefined;
  }

  /** Resolves when no plug is working for the asker any more, so that its leases can pass on. */
  async settle(): Promise<void> {
    while (this.open.size > 0) await Promise.all([...this.open.values()].map(({ answered }) => answered));
    for (const ending of this.streams.values()) {
      await this.reachPlug(ending, AbortSignal.timeout(END_STREAM_MS)).catch(() => {});
    }
  }

  private async reachPlug({ key, request }: PlugQuestion, signal: AbortSignal): Promise<PlugReply> {
    const reply = await this.broker(key, request, signal);
    if (reply.kind === "stream") {
      const { stream } = reply;
      this.streams.set(`${key}:${stream}`, { op: "plug", key, request: { op: "end", member: request.member, stream } });
    } else if ("stream" in request && reply.kind === "done") {
      this.streams.delete(`${key}:${request.stream}`);
    }
    return reply;
  }
}
