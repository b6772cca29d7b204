import { performance } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../core/errors/error.ts";
import type { ParkedRun } from "../../core/live/link.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import type { ClosedExecution, Journal } from "../journal/journal.ts";
import type { Courier } from "./courier.ts";
import { finishedRunsIn } from "./journal-tail.ts";
import type { Parking } from "./parking.ts";
import { backoffMs, DeliveryQueue } from "./queue.ts";

const LONGEST_OUTAGE_PAUSE_MS = 10_000;
const SURVEY_EVERY_MS = 60_000;
/** While a unit is under test, a backlog gets about one part in this many of the agent's thread. */
const BACKLOG_SHARE = 20;
const LONGEST_REST_MS = 1000;
/** A falling count need not redraw every screen for each run. */
const RECOUNT_MS = 250;

export interface OutboxOptions {
  journal: Journal;
  parking: Parking;
  /** Absent where the station is not enrolled. Runs then wait for an enrolment or for `jigline export`. */
  courier?: Courier;
  keep: StationSettings["keep"];
  unitUnderTest(): boolean;
  changed(): void;
  say(line: string): void;
}

/** Delivers every outgoing journal, oldest first. It never gives up on one, and removes none. */
export class Outbox {
  private readonly queue = new DeliveryQueue();
  private readonly stopping = new AbortController();
  private outageTries = 0;
  private endPause: (() => void) | undefined;
  private recount: NodeJS.Timeout | undefined;
  private working: Promise<void> = Promise.resolve();

  constructor(private readonly options: OutboxOptions) {}

  get queuedRuns(): number {
    return this.queue.runs;
  }

  parkedRuns(): ParkedRun[] {
    return this.options.parking.runs();
  }

  /** Finds what is waiting on disk. Resolves to the executions that a crash had cut short, which are now closed. */
  async survey(): Promise<ClosedExecution[]> {
    const { journal, parking, changed } = this.options;
    const outgoing = new Set(await journal.outgoing());
    const recovered: ClosedExecution[] = [];
    for (const id of parking.executions()) if (!outgoing.has(id)) await parking.release(id);
    for (const id of outgoing) {
      if (this.queue.has(id) || parking.has(id)) continue;
      const runs = await finishedRunsIn(journal.fileOf(id) ?? "").catch(() => undefined);
      // One that cannot be read is queued too: delivering it is what parks it, with the reason.
      const closed = runs === undefined ? await journal.read(id).catch(() => null) : null;
      if (closed?.recovered) recovered.push(closed);
      if (closed !== undefined) this.queue.add(id, runs ?? closed?.records.length ?? 1);
    }
    changed();
    return recovered;
  }

  start(): void {
    this.working = this.work();
  }

  add(executionId: string, runs: number): void {
    this.queue.add(executionId, runs);
    this.options.changed();
    if (this.outageTries === 0) this.endPause?.();
  }

  /** There is reason to think that the server is back. */
  tryNow(): void {
    this.outageTries = 0;
    this.queue.makeAllDue();
    this.endPause?.();
  }

  /** Queues the parked runs that are named, or all of them. Resolves to how many. */
  async retryParked(runIds?: readonly string[]): Promise<number> {
    let count = 0;
    for (const id of this.options.parking.executions(runIds)) {
      const runs = await this.options.parking.release(id);
      this.queue.add(id, runs);
      count += runs;
    }
    this.options.changed();
    this.tryNow();
    return count;
  }

  /** Gives the last runs `graceMs` to leave, unless the server is away. What is left waits for the next start. */
  async close(graceMs: number): Promise<void> {
    const deadline = performance.now() + graceMs;
    const isDraining = (): boolean => this.outageTries === 0 && typeof this.queue.next() === "string";
    while (this.options.courier && isDraining() && performance.now() < deadline) {
      await sleep(20);
    }
    this.stopping.abort();
    this.endPause?.();
    await this.working;
  }

  private async work(): Promise<void> {
    const { courier } = this.options;
    let tidyAt = 0;
    while (!this.stopping.signal.aborted) {
      if (performance.now() >= tidyAt) {
        await this.tidy();
        tidyAt = performance.now() + SURVEY_EVERY_MS;
        continue;
      }
      const next = this.queue.next();
      if (courier && typeof next === "string") await this.pause(await this.deliver(courier, next));
      else await this.pause(Math.min(tidyAt - performance.now(), typeof next === "number" ? next : Infinity));
    }
  }

  /** The survey finds what `jigline run --upload` left behind in the same data folder. */
  private async tidy(): Promise<void> {
    const { journal, keep, say } = this.options;
    try {
      await this.survey();
      await journal.prune(keep);
    } catch (error) {
      say(`The journal folder could not be tidied: ${messageOf(error)}`);
    }
  }

  /** Resolves to the milliseconds to wait before the next delivery. */
  private async deliver(courier: Courier, id: string): Promise<number> {
    const { parking, unitUnderTest, say } = this.options;
    const before = performance.eventLoopUtilization();
    const delivery = await courier.deliver(id, this.stopping.signal);
    if (delivery.result === "failed") return this.afterFailure(courier, id, delivery.error);
    this.outageTries = 0;
    if (delivery.result === "unfinished") this.queue.setAside(id);
    else this.queue.remove(id);
    if (delivery.result === "refused") {
      await parking.park(id, delivery.runs);
      for (const run of delivery.runs) say(`Parked the run of ${run.serial_number || run.id}: ${run.reason}`);
    }
    this.showProgress();
    if (!unitUnderTest() || this.queue.size <= 1) return 0;
    return Math.min(LONGEST_REST_MS, performance.eventLoopUtilization(before).active * (BACKLOG_SHARE - 1));
  }

  private showProgress(): void {
    const show = (): void => {
      clearTimeout(this.recount);
      this.recount = undefined;
      this.options.changed();
    };
    if (this.queue.size === 0) show();
    else this.recount ??= setTimeout(show, RECOUNT_MS).unref();
  }

  private async afterFailure(courier: Courier, id: string, error: unknown): Promise<number> {
    if (await courier.serverAnswers(this.stopping.signal)) {
      this.options.say(`A run did not get through, and will be sent again: ${messageOf(error)}`);
      this.outageTries = 0;
      this.queue.setAside(id);
      return 0;
    }
    if (this.stopping.signal.aborted) return 0;
    if (this.outageTries === 0) this.options.say(`Runs are kept here for now: ${messageOf(error)}`);
    return backoffMs(++this.outageTries, LONGEST_OUTAGE_PAUSE_MS);
  }

  private pause(ms: number): Promise<void> | undefined {
    if (ms <= 0 || this.stopping.signal.aborted) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
