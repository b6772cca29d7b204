import { setTimeout as sleep } from "node:timers/promises";
import type { Verdict } from "../../core/run/parts.ts";
import { TestScreen } from "../../e2e/support/station.ts";
import { within } from "../../e2e/support/within.ts";
import type { Service } from "./service.ts";

const BAD_EVERY = 5;
/** A unit takes half a second. One that has no verdict after this has hung the station. */
const UNIT_MS = 90_000;
const REFUSED_PAUSE_MS = 200;

export interface ShownRun {
  serial: string;
  verdict: Verdict;
  attachments: string[];
}

/** Scans unit after unit at one station's own screen, and remembers each verdict that the screen showed. */
export class Operator {
  /** By run id. */
  readonly shown = new Map<string, ShownRun>();
  readonly hangs: string[] = [];
  /** Units that the station took. */
  started = 0;
  isWorking = true;
  private screen: TestScreen | undefined;
  private units = 0;

  constructor(
    private readonly name: string,
    private readonly agent: Service,
  ) {}

  async work(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      if ((await this.test(this.units % BAD_EVERY === BAD_EVERY - 1)) === undefined) await sleep(REFUSED_PAUSE_MS);
    }
    this.isWorking = false;
  }

  /** Undefined where the unit was refused, or the agent died under it. */
  async test(isBad: boolean): Promise<string | undefined> {
    const screen = await this.connect();
    if (!screen) return undefined;
    const serial = `${this.name}-${++this.units}${isBad ? "-BAD" : ""}`;
    if ((await screen.scan(serial).catch(() => undefined)) !== "ok") return undefined;
    this.started++;
    const verdict = () => screen.slotOf(serial)?.verdict;
    const isDone = () => !screen.socket.connected || (verdict() !== undefined && !screen.state.view.slots[0]?.busy);
    if (!(await within(UNIT_MS, isDone, 20))) this.hangs.push(`${serial} never had a verdict`);
    return verdict()?.outcome;
  }

  async view(): Promise<TestScreen["state"]["view"] | undefined> {
    return (await this.connect())?.state.view;
  }

  leave(): void {
    this.screen?.close();
  }

  private async connect(): Promise<TestScreen | undefined> {
    if (this.screen?.socket.connected) return this.screen;
    const { url } = this.agent;
    const opening = url === undefined ? undefined : TestScreen.open(url).catch(() => undefined);
    const screen = await Promise.race([opening, sleep(UNIT_MS / 10, undefined, { ref: false })]);
    this.screen = screen;
    if (screen) this.remember(screen);
    screen?.socket.on("update", () => this.remember(screen));
    return screen;
  }

  private remember(screen: TestScreen): void {
    screen.updates.length = 0;
    for (const { run_id, unit, verdict, attachments } of Object.values(screen.state.runs).flatMap((run) => run.slots)) {
      if (!unit || !verdict || this.shown.has(run_id)) continue;
      this.shown.set(run_id, { serial: unit.serial_number, verdict, attachments: attachments.map(({ id }) => id) });
    }
  }
}
