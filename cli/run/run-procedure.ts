import { errorFields } from "../../core/errors/error.ts";
import { REFUSED_EXIT_CODE } from "../../core/run/outcomes.ts";
import type { Engine, StartOptions } from "../../station-agent/engine/contract.ts";
import { openEngine } from "../../station-agent/engine/engine.ts";
import type { CommandIo } from "../command.ts";
import { errorText, problemText } from "../output/error-text.ts";
import { Controls } from "./controls.ts";
import { EventOutput } from "./event-output.ts";
import type { RunInput, RunOutput } from "./input.ts";
import { attachOperator } from "./operator.ts";
import { prepare } from "./prepare.ts";
import { Results } from "./results.ts";

/** One `jigline run`, from loading the procedure to the end of its last process. It can be called again and again. */
export async function runProcedure(input: RunInput, io: CommandIo): Promise<RunOutput> {
  const { signal } = io;
  const run = new OneOffRun(input, io);
  const onSignal = () =>
    run.controls.abort(`The run was stopped${typeof signal.reason === "string" ? ` by ${signal.reason}` : ""}.`);
  if (signal.aborted) onSignal();
  signal.addEventListener("abort", onSignal);
  try {
    return await run.perform();
  } finally {
    signal.removeEventListener("abort", onSignal);
  }
}

class OneOffRun {
  readonly controls = new Controls();
  private readonly output: EventOutput;
  /** Run in reverse, whatever happens. */
  private readonly cleanUps: (() => Promise<unknown>)[] = [];
  private procedureId = "";
  private results: Results | undefined;

  constructor(
    private readonly input: RunInput,
    private readonly io: CommandIo,
  ) {
    this.output = new EventOutput(io);
  }

  async perform(): Promise<RunOutput> {
    const refusal = await this.openAndTest().then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    for (const cleanUp of this.cleanUps.toReversed()) await cleanUp().catch((error: unknown) => this.trouble(error));
    const output = this.results?.output() ?? {
      outcome: "ERROR",
      exit_code: REFUSED_EXIT_CODE,
      counts: {},
      records: [],
    };
    if (!refusal) return output;
    if (this.io.surface === "mcp" && output.records.length === 0) throw refusal.error;
    const error = errorFields(refusal.error);
    this.output.refuse(error, this.procedureId);
    this.complain(errorText(error));
    return { ...output, outcome: "ERROR", exit_code: REFUSED_EXIT_CODE, error };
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
    const engine = await openEngine(prepared.engineOptions);
    cleanUps.push(
      () => results.writeFiles(),
      async () => {
        for (const problem of await engine.close()) this.trouble(new Error(problem));
      },
    );
    const operator = await attachOperator({ input, io, prepared, engine, controls, output });
    cleanUps.push(operator.close);
    const missingIdentity = operator.canBeAsked ? "ask" : input.upload ? "refuse" : "unknown";
    await this.testUnits(engine, results, (unitNumber) => ({ ...prepared.startOptions(unitNumber), missingIdentity }));
  }

  private async testUnits(engine: Engine, results: Results, optionsFor: (unit: number) => StartOptions): Promise<void> {
    const { input, io, controls } = this;
    for (let unitNumber = 1; unitNumber <= input.count; unitNumber++) {
      if (unitNumber > 1 && controls.isAborted) return results.note("ABORTED");
      const execution = await engine.start(optionsFor(unitNumber));
      controls.follow(execution);
      const state = await execution.finished;
      try {
        results.add(state);
      } catch (error) {
        return this.trouble(error);
      }
      if (io.surface === "mcp") io.progress(unitNumber, input.count, "units");
      // Also an abort from the browser, which the controls do not see.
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
