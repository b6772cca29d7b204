import { own } from "../../../core/format/json.ts";
import { Attempt } from "../../sdk/attempt.ts";
import { backgroundFault, faultOf } from "../../sdk/describe-error.ts";
import type { EngineLink, PhaseLink } from "../../sdk/engine-link.ts";
import { createPlugProxy } from "../../sdk/plug-proxy.ts";
import { YIELDING_MEMBERS } from "../context-names.ts";
import { pack, unpack } from "../packing.ts";
import type { ChildSettings, Fault, FinishedPhase, LogLine, Order, Packed, PhaseEnd } from "../protocol.ts";
import { captureConsole } from "./capture-console.ts";
import { parametersOf } from "./parameters.ts";
import { ServedPlug } from "./served-plug.ts";
import { UserCode } from "./user-code.ts";
import type { Wire } from "./wire.ts";

type OrderOf<Op extends Order["op"]> = Extract<Order, { op: Op }>;

/** Carries out the engine's orders. One process is either a phase worker or a plug host all its life. */
export class Orders {
  private readonly code: UserCode;
  private readonly flushConsole = captureConsole((line) => this.log(line));
  private readonly resourcesAtStart = process.getActiveResourcesInfo().length;
  private current = { id: 0, cancel: new AbortController(), finished: Promise.resolve() };
  private attempt?: Attempt;
  private plug?: ServedPlug;
  private readonly folder = process.cwd();
  private spent = false;

  constructor(
    private readonly wire: Wire,
    private readonly settings: ChildSettings,
  ) {
    this.code = new UserCode(settings);
  }

  start(id: number, order: Order): void {
    // The process is reused, so one phase's `chdir` would move the next unit's files. An open plug keeps its own.
    if (!this.plug && process.cwd() !== this.folder) process.chdir(this.folder);
    this.current = { id, cancel: new AbortController(), finished: Promise.resolve() };
    const done = (value: unknown, fault?: Fault): void => {
      this.flushConsole();
      this.wire.send({ type: "done", id, value, fault, spent: this.spent || undefined });
    };
    const performed = order.op === "run" ? this.run(order) : this.perform(order);
    this.current.finished = performed.then(done, (error) => done(undefined, faultOf(error)));
  }

  cancel(id: number): void {
    if (id === this.current.id) this.current.cancel.abort();
  }

  /** An error that nothing caught. False if there is no phase or plug to answer for it. */
  blame(error: unknown): boolean {
    this.spent = true;
    const owner = this.attempt ?? this.plug;
    owner?.failInBackground(error, "An error was not caught");
    return owner !== undefined;
  }

  /** The engine has closed the channel, or died. */
  async abandon(): Promise<void> {
    this.current.cancel.abort();
    await Promise.race([this.current.finished, new Promise((resolve) => setTimeout(resolve, 1000))]);
    await this.plug?.close();
  }

  private async perform(order: Exclude<Order, { op: "run" }>): Promise<unknown> {
    switch (order.op) {
      case "inspect":
        return parametersOf(await this.code.load(order.target))[0]?.keys ?? [];
      case "apply":
        return pack(await (await this.code.load(order.target))(unpack(order.value)));
      case "rows":
        return this.rows(order);
      case "open":
        return this.open(order);
      case "use":
        return this.plug?.serve(order.request, this.current.cancel);
      case "close":
        return this.close();
    }
  }

  private async run({ job, finished }: OrderOf<"run">): Promise<Packed> {
    // A plug call that was not awaited must not outlive its phase.
    const calls = new Set<Promise<unknown>>();
    const link = this.phaseLink(unpack(finished ?? {}) as Record<string, FinishedPhase>, calls);
    const { cancel } = this.current;
    const phase = await this.code.load(job.target);
    const plug = (key: string): unknown => createPlugProxy(link, key);
    const attempt = new Attempt(job, { link, cancel, plugKeys: this.settings.plug_keys, plug });
    this.attempt = attempt;
    const end: PhaseEnd = await attempt.run(phase);
    do {
      if (calls.size > 0) await Promise.allSettled(calls);
      // Node reports a rejection that nobody handled only after this turn of the event loop.
      await new Promise(setImmediate);
    } while (calls.size > 0 && !attempt.leftovers);
    this.attempt = undefined;
    this.spent ||= attempt.leftovers;
    return pack(attempt.withDecisions(end));
  }

  private async rows({ target, parameters, limit }: OrderOf<"rows">): Promise<Packed> {
    const source = await (await this.code.load(target))({ parameters: unpack(parameters) });
    if (typeof source !== "object" || !source || !(Symbol.iterator in source || Symbol.asyncIterator in source)) {
      throw new TypeError(`${target.file} must yield its rows, or return a list of them.`);
    }
    const rows: Packed[] = [];
    for await (const row of source as AsyncIterable<unknown>) {
      if (rows.push(pack(row)) > limit) throw new RangeError(`${target.file} gives more than ${limit} rows.`);
    }
    return rows as unknown as Packed;
  }

  private open({ plug }: OrderOf<"open">): Promise<string[]> {
    this.plug = new ServedPlug(this.link(), (error, source) =>
      this.wire.send({ type: "task_failed", fault: backgroundFault(error, source) }),
    );
    return this.plug.open(plug, this.code, this.settings.folder, this.current.cancel);
  }

  private async close(): Promise<void> {
    await this.plug?.close();
    await new Promise(setImmediate);
    // A port or a timer that the plug left open would be in the way of the next unit's.
    this.spent ||= this.plug?.leftovers || process.getActiveResourcesInfo().length > this.resourcesAtStart;
    this.plug = undefined;
  }

  private link(calls = new Set<Promise<unknown>>()): EngineLink {
    const order = this.current.id;
    return {
      report: (report) => this.wire.send({ type: "report", order, report: pack(report) }),
      ask: (question, signal) => {
        const answer = this.wire.ask(order, question, signal);
        if (question.op !== "plug") return answer;
        const forget = (): boolean => calls.delete(answer);
        calls.add(answer);
        answer.then(forget, forget);
        return answer;
      },
      callSite: () => {
        const position = this.code.positions.callSite();
        return { file: position?.file, line: position?.line };
      },
    };
  }

  private phaseLink(sent: Record<string, FinishedPhase>, calls: Set<Promise<unknown>>): PhaseLink {
    const order = this.current.id;
    const fetch = (key: string): FinishedPhase | undefined =>
      // A stray timer of a finished attempt would wait for an answer that never comes.
      order === this.current.id && this.attempt
        ? ((unpack(this.wire.askBlocking(order, { op: "finished", key })) as FinishedPhase | null) ?? undefined)
        : undefined;
    const { report, ask, callSite } = this.link(calls);
    return {
      report,
      ask,
      callSite,
      decided: (end, stop) => this.wire.send({ type: "decided", order, end, stop }),
      finished: (key) => own(sent, key) ?? (YIELDING_MEMBERS.includes(key) ? undefined : fetch(key)),
    };
  }

  private log(line: LogLine): void {
    this.wire.send({ type: "report", order: this.current.id, report: pack({ type: "log", ...line }) });
  }
}
