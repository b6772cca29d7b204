import os from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type ErrorFields, errorFields, isJiglineError, JiglineError } from "../../core/errors/error.ts";
import type { ScreenCommand } from "../../core/live/commands.ts";
import type { ToAgent } from "../../core/live/link.ts";
import { countRun, presentShift } from "../../core/live/shift.ts";
import type { ShiftCounts, StationView } from "../../core/live/view.ts";
import { recordsOf } from "../../core/run/build-record.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { RunState } from "../../core/run/state.ts";
import type { Execution } from "../engine/contract.ts";
import type { Outbox } from "../outbox/outbox.ts";
import { choiceOf } from "../screen/describe-procedure.ts";
import { driveExecutions, isRunCommand } from "../screen/drive-executions.ts";
import type { ScreenListener, ScreenSource, ShownRun } from "../screen/screen-source.ts";
import { Intake } from "./intake.ts";
import type { Offer } from "./procedure-source.ts";
import type { Requirements } from "./requirements.ts";
import { Selection, type SelectionOptions } from "./selection.ts";
import { SignIn } from "./sign-in.ts";

/** How often the end of a shift and an idle operator are looked for. */
const TICK_MS = 5000;

export interface StationOptions extends Omit<SelectionOptions, "listener"> {
  outbox: Outbox;
  requirements: Requirements;
  linkState(): StationView["link"];
}

/** The station as its screens and the server see it: one state, and the commands that change it. */
export class Station implements ScreenSource {
  private readonly listeners = new Set<ScreenListener>();
  private readonly selection: Selection;
  private readonly signIn: SignIn;
  private readonly intake: Intake;
  private readonly ticker = setInterval(() => this.tick(), TICK_MS).unref();
  private turn: Promise<unknown> = Promise.resolve();
  private startProblem: ErrorFields | undefined;
  private closing = false;

  constructor(private readonly options: StationOptions) {
    const { loaded, memory, requirements } = options;
    this.selection = new Selection({ ...options, listener: (events, execution) => this.hear(events, execution) });
    this.signIn = new SignIn(loaded.settings.sign_in, () => memory.values.assignment);
    this.intake = new Intake({ selection: this.selection, signIn: this.signIn, requirements });
  }

  get inUse(): Offer | undefined {
    return this.selection.current?.offer;
  }

  get isTesting(): boolean {
    return this.selection.current?.slots.anyRunning ?? false;
  }

  view(): StationView {
    const { catalogue, memory, outbox, loaded, linkState } = this.options;
    const parked = outbox.parkedRuns();
    return {
      name: memory.values.assignment?.name ?? loaded.settings.name ?? os.hostname(),
      link: linkState(),
      queue: { queued: outbox.queuedRuns, parked: parked.length, last_refusal: parked.at(-1)?.reason },
      shift: this.shift(),
      ...this.signIn.view(),
      procedures: catalogue.offers().map(choiceOf),
      procedure: this.selection.current?.described ?? null,
      slots: this.selection.current?.slots.view() ?? [],
      problem: this.startProblem ?? this.selection.problem ?? catalogue.problem() ?? null,
      settings: loaded.settings.screen,
    };
  }

  runs(): ShownRun[] {
    return this.selection.current?.slots.runs() ?? [];
  }

  procedureFolder(): string | undefined {
    return this.inUse?.folder;
  }

  subscribe(listener: ScreenListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener.viewChanged();
  }

  /** Takes up what the sources now offer, as soon as no unit is under test. */
  async refresh(): Promise<void> {
    await this.inTurn(() => this.intake.startWaiting()).catch((error: unknown) => {
      if (!this.closing) this.startProblem = errorFields(error);
      this.changed();
    });
  }

  /** Shows a run that a crash cut short, so that the operator knows that the unit has to be tested again. */
  showRecovered(state: RunState): void {
    this.count(state);
    if (state.procedure.name !== this.inUse?.procedure.name) return;
    this.selection.current?.slots.restore({ id: state.execution_id, state, elapsedMs: () => state.elapsed_ms });
  }

  async command(command: ScreenCommand, by?: string): Promise<void> {
    // These never wait their turn: an abort must not queue behind a slow start.
    if (isRunCommand(command)) return driveExecutions(this.selection.current?.engine.executions ?? [], command, by);
    await this.inTurn(async () => {
      switch (command.type) {
        case "identify":
          if (await this.signIn.signInIfBadge(command.values.serial_number)) return;
          return this.intake.identify(command.values, command.slot);
        case "start_now":
          return this.intake.startNow();
        case "run_again":
          return this.intake.runAgain(command.slot);
        case "clear_slot":
          return this.selection.current?.slots.unload(command.slot);
        case "select_procedure":
          return this.select(this.options.catalogue.find(command.id));
        case "sign_in":
          return this.signIn.signIn(command);
        case "sign_out":
          return this.signIn.signOut();
      }
    });
  }

  async startUnit({ procedure_id, slot: slotKey, values }: ToAgent<"start_unit">): Promise<{ run_id?: string }> {
    const { execution, slot } = await this.inTurn(async () => {
      await this.select(this.options.catalogue.findForServer(procedure_id));
      return this.intake.startOne(values, slotKey);
    });
    // The run's id comes with its first event.
    while (execution.state.seq < 0) await sleep(1);
    return { run_id: execution.state.slots.find(({ key }) => key === slot)?.run_id };
  }

  /** Aborts the units under test and waits for their teardown. */
  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.ticker);
    await this.turn;
    const executions = [...(this.selection.current?.engine.executions ?? [])];
    await this.selection.close();
    await Promise.all(executions.map((execution) => execution.finished));
  }

  private select(offer: Offer | undefined): Promise<void> {
    if (offer) return this.selection.select(offer);
    throw new JiglineError("no_procedure", "The station has no deployment of that procedure.", {
      suggestion: "Pin a deployment to the station.",
    });
  }

  /** Whatever fills slots or swaps engines takes turns, so that two scans never both find a slot free. */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(async () => {
      if (this.closing) throw new JiglineError("station_busy", "The station is stopping.");
      try {
        return await work();
      } catch (error) {
        if (isJiglineError(error, "journal_unwritable")) this.startProblem = error.toJSON();
        throw error;
      } finally {
        this.changed();
      }
    });
    this.turn = result.catch(() => {});
    return result;
  }

  private hear(events: readonly RunEvent[], execution: Execution): void {
    for (const listener of this.listeners) listener.events(execution.id, events);
    if (events[0]?.type === "run_started") this.startProblem = undefined;
    if (events.some(({ type }) => type === "identify_resolved")) this.changed();
    if (events.at(-1)?.type === "run_finished") void execution.finished.then((state) => this.finish(state));
  }

  private finish(state: RunState): void {
    this.selection.current?.slots.finished(state.execution_id);
    this.signIn.expireUnless(true);
    this.options.outbox.add(state.execution_id, this.count(state));
    void this.refresh();
  }

  /** Returns the number of runs. */
  private count(state: RunState): number {
    const { memory, requirements, say } = this.options;
    const records = recordsOf(state);
    for (const record of records) {
      memory.remember({ shift: countRun(this.shift(), record.outcome) });
      requirements.note(
        record,
        memory.values.assignment?.procedures.find(({ id }) => id === record.procedure_id)?.name,
      );
      say(`${record.serial_number}: ${record.outcome}`);
    }
    return records.length;
  }

  private shift(): ShiftCounts {
    return presentShift(this.options.memory.values.shift, this.options.loaded.settings.shifts, new Date());
  }

  private tick(): void {
    const { memory } = this.options;
    const isNewShift = this.shift() !== memory.values.shift;
    if (isNewShift) memory.remember({ shift: this.shift() });
    if (this.signIn.expireUnless(this.isTesting) || isNewShift) this.changed();
  }
}
