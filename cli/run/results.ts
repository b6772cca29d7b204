import { recordsOf } from "../../core/run/build-record.ts";
import { EXIT_CODES, type RunOutcome, worstOutcome } from "../../core/run/outcomes.ts";
import type { StationRecord } from "../../core/run/record.ts";
import type { RunState } from "../../core/run/state.ts";
import type { Journal } from "../../station-agent/journal/journal.ts";
import type { CommandIo } from "../command.ts";
import type { RunInput, RunOutput } from "./input.ts";
import { assertWritable, RecordFile } from "./record-file.ts";

/** What the units of one `jigline run` came to, and the files that were asked for. */
export class Results {
  private readonly counts: Partial<Record<RunOutcome, number>> = {};
  private readonly outcomes = new Set<RunOutcome>();
  private readonly recordFile: RecordFile | undefined;
  /** Kept only where something needs them all at once. */
  private readonly records: StationRecord[] | undefined;
  private lastExecutionId: string | undefined;

  constructor(
    private readonly input: RunInput,
    private readonly io: CommandIo,
    private readonly journal: Journal,
  ) {
    if (input.junit) assertWritable(input.junit, "--junit");
    if (input.html) assertWritable(input.html, "--html");
    this.recordFile = input.record ? new RecordFile(input.record) : undefined;
    this.records = input.junit || input.html || io.surface === "mcp" ? [] : undefined;
  }

  add(state: RunState): void {
    this.lastExecutionId = state.execution_id;
    this.note(state.outcome ?? "ERROR");
    for (const { unit, verdict } of state.slots) {
      if (unit && verdict) this.counts[verdict.outcome] = (this.counts[verdict.outcome] ?? 0) + 1;
    }
    if (!this.recordFile && !this.records) return;
    const records = recordsOf(state);
    this.records?.push(...records);
    this.recordFile?.add(records);
  }

  /** Counts toward the exit code, with no run of its own. */
  note(outcome: RunOutcome): void {
    this.outcomes.add(outcome);
  }

  async writeFiles(): Promise<void> {
    const { input, records, journal } = this;
    this.recordFile?.close();
    if (records && (input.junit || input.html))
      await (await import("./reports.ts")).writeReports(records, input, journal);
  }

  output(): RunOutput {
    const outcome = worstOutcome([...this.outcomes]) ?? "ERROR";
    return {
      outcome,
      exit_code: EXIT_CODES[outcome],
      counts: this.counts,
      records: (this.io.surface === "mcp" && this.records) || [],
      journal: this.lastExecutionId && this.journal.fileOf(this.lastExecutionId),
    };
  }
}
