import type { ErrorFields } from "../../core/errors/error.ts";
import { PROTOCOL_VERSION } from "../../core/run/events.ts";
import { REFUSED_EXIT_CODE } from "../../core/run/outcomes.ts";
import type { CommandIo } from "../command.ts";
import { problemText } from "../output/error-text.ts";

/** The lines of `--json`. Their `seq` runs on through all units, and through the replies to standard input. */
export class EventOutput {
  private seq = 0;

  constructor(private readonly io: CommandIo) {}

  write<Event extends { type: string }>(event: Event): void {
    this.io.emit({ ...event, seq: this.seq++ });
  }

  /** A refused start still begins with `run_started` and ends with `run_finished`. */
  refuse(error: ErrorFields, procedureId: string): void {
    const errors = error.problems ?? [error];
    const stderr_tail = [...new Set([error, ...errors].map(problemText))].join("\n");
    this.write({ type: "run_started", procedure_id: procedureId, protocol_version: PROTOCOL_VERSION });
    this.write({ type: "run_crashed", stderr_tail, errors });
    this.write({ type: "run_finished", outcome: "ERROR", exit_code: REFUSED_EXIT_CODE, verdicts: [] });
  }
}
