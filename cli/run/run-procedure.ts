import { errorFields } from "../../core/errors/error.ts";
import { REFUSED_EXIT_CODE } from "../../core/run/outcomes.ts";
import type { Engine, StartOptions } from "../../station-agent/engine/contract.ts";
import { openEngine } from "../../station-agent/engine/engine.ts";
import type { LastingScreen } from "../../station-agent/screen/lasting-screen.ts";
import type { CommandIo } from "../command.ts";
import { errorText, problemText } from "../output/error-text.ts";
import { Controls } from "./controls.ts";
import type { Delivery } from "./delivery.ts";
import { EventOutput } from "./event-output.ts";
import type { RunInput, RunOutput } from "./input.ts";
import { attachOperator } from "./operator.ts";
import { type Prepared, prepare } from "./prepare.ts";
import { Results } from "./results.ts";

const REFUSED: RunOutput = { outcome: "ERROR", exit_code: REFUSED_EXIT_CODE, counts: {}, records: [] };

/** One `jigline run`, from loading the procedure to the end of its last process. It leaves nothing behind. */
export async function runProcedure(input: RunInput, io: CommandIo, screen?: LastingScreen): Promise<RunOutput> {
  const { signal } = io;
  const run = new OneOffRun(input, io, screen);
  const onSignal = (): void => {
    const cause = typeof signal.reason === "string" ? ` by ${signal.reason}` : "";
    run.controls.abort(`The run was stopped${cause}.`);
  };
  if (signal.aborted) onSignal();
  signal.addEventListener("abort", onSignal);
  return run.perform().finally(() => signal.removeEventListener("abort", onSignal));
}

class OneOffRun {
  readonly controls = new Controls();
  private readonly output: EventOutput;
  /** Run in reverse, whatever happens. */
  private readonly cleanUps: (() => Promise<unknown>)[] = [];
  private procedureId = "";
  private results: Results | undefined;
  private delivery: Delivery | undefined;
  private upload: RunOutput["upload"];

  constructor(
    private readonly input: RunInput,
    private readonly io: CommandIo,
    private readonly screen: LastingScreen | undefined,
  ) {
    this.output = new EventOutput(io);
  }

  async perform(): Promise<RunOutput> {
    const refusals: unknown[] = [];
    await this.openAndTest().catch((error: unknown) => refusals.push(error));
    for (const cleanUp of this.cleanUps.toReversed()) await cleanUp().catch((error: unknown) => this.trouble(error));
    const output = { ...(this.results?.output() ?? REFUSED), upload: this.upload };
    if (refusals.length === 0) return output;
    if (this.io.surface === "mcp" && output.records.length === 0) throw refusals[0];
    const error = errorFields(refusals[0]);
    this.output.refuse(error, this.procedureId);
    this.complain(errorText(error));
    return { ...output, outcome: REFUSED.outcome, exit_code: REFUSED.exit_code, error };
  }

  private async openAndTest(): Promise<void> {
    const { input, io, controls, output, cleanUps } = this;
    const prepared = await prepare(input, io);
    const { procedure, journal } = prepared.engineOptions;
    this.procedureId = procedure.id ?? procedure.name;
    for (const warning of prepared.loaded.warnings) this.complain(`Warning: ${problemText(warning)}`);
    const results = new Results(input, io, journal);
    this.results = results;
    cleanUps.push(() => journal.prune(prepared.settings.keep).catch(() => {}));
    const gate = await this.openServerSide(prepared);
    const engine = await openEngine(prepared.engineOptions);
    cleanUps.push(
      () => results.writeFiles(),
      async () => {
        for (const problem of await engine.close()) this.trouble(new Error(problem));
      },
    );
    const operator = await attachOperator({ input, io, prepared, engine, controls, output, screen: this.screen });
    cleanUps.push(operator.close);
    const missingIdentity = operator.canBeAsked ? "ask" : input.upload ? "refuse" : "unknown";
    await this.testUnits(engine, results, (unit) => ({ missingIdentity, gate, ...prepared.startOptions(unit) }));
  }

  /** Loads nothing of the network unless it is needed. Resolves to the `requires` check. */
  private async openServerSide(prepared: Prepared): Promise<StartOptions["gate"]> {
    const { input, io } = this;
    const { procedure } = prepared.loaded;
    if (!input.upload) {
      if (procedure.requires.length === 0) return undefined;
      return (await import("./requires-gate.ts")).offlineGate(io.dataFolder, procedure);
    }
    const delivery = await (await import("./delivery.ts")).openDelivery(input, io, prepared);
    this.delivery = delivery;
    this.cleanUps.push(async () => {
      this.upload = await delivery.finish();
    });
    return delivery.gate;
  }

  private async testUnits(engine: Engine, results: Results, optionsFor: (unit: number) => StartOptions): Promise<void> {
    const { input, io, controls } = this;
    for (let unitNumber = 1; unitNumber <= input.count; unitNumber++) {
      if (unitNumber > 1 && controls.isAborted) return results.note("ABORTED");
      if (unitNumber > 1) this.delivery?.sendSoon();
      const execution = await engine.start(optionsFor(unitNumber));
      controls.follow(execution);
      const state = await execution.finished;
      try {
        results.add(state);
      } catch (error) {
        return this.trouble(error);
      }
      if (io.surface === "mcp") io.progress(unitNumber, input.count, "units");
      // An abort from the browser does not pass through the controls.
      if (state.slots.every((slot) => slot.abort || !slot.unit)) controls.abort();
    }
  }

  /** Something went wrong after the verdict was given. The verdict stands, and the command does not succeed. */
  private trouble(error: unknown): void {
    this.results?.note("ERROR");
    this.complain(errorText(errorFields(error)));
  }

  private complain(text: string): void {
    if (this.io.surface === "terminal") process.stderr.write(`${text}\n`);
    else this.io.say(text);
  }
}
