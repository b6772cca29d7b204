/** The messages that drive `jigline run --json`, one JSON object a line. */
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { z } from "zod";
import { messageOf } from "../../core/errors/error.ts";
import { awaitsAnswer } from "../../core/run/state.ts";
import { phaseOutcome } from "../../core/run/verdict.ts";
import type { Execution } from "../../station-agent/engine/contract.ts";
import type { Controls } from "./controls.ts";
import type { EventOutput } from "./event-output.ts";

const LONGEST_LINE = 4 * 1024 * 1024;

const messageSchema = z.lazy(() =>
  z.discriminatedUnion("type", [
    z.object({
      type: z.literal("ui_response"),
      request_id: z.string(),
      values: z.record(z.string(), z.unknown()).nullish(),
    }),
    z.object({ type: z.literal("abort_run"), slot_id: z.string().optional() }),
    z.object({ type: z.literal("force_stop") }),
    z.object({ type: z.literal("get_state") }),
  ]),
);
type Message = z.output<typeof messageSchema>;

function snapshotOf(execution: Execution) {
  const state = { ...execution.state, elapsed_ms: execution.elapsedMs() };
  const phases = state.slots.flatMap((slot) =>
    slot.phases.map((phase) => ({
      phase_key: phase.key,
      slot_id: slot.key,
      status: phase.status,
      outcome: phaseOutcome(phase),
    })),
  );
  const active_ui_request = state.prompts.find(awaitsAnswer) ?? null;
  return { type: "state_snapshot", run_status: state.status, phases, active_ui_request, state };
}

function parse(line: string): Message {
  if (line.length > LONGEST_LINE) throw new RangeError(`A line may have at most ${LONGEST_LINE} characters.`);
  const parsed = messageSchema.safeParse(JSON.parse(line));
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.map(({ path, message }) => `${path.join(".") || "The line"}: ${message}`);
  throw new TypeError(issues.join("; "));
}

function obey(message: Message, execution: Execution, controls: Controls, output: EventOutput): void {
  const refuse = (request_id: string | null, reason: string, why: string) =>
    output.write({ type: "ui_error", request_id, field: null, reason, message: why });
  if (message.type === "get_state") output.write(snapshotOf(execution));
  else if (message.type === "force_stop") controls.forceStop();
  else if (message.type === "ui_response") void execution.answer(message.request_id, message.values ?? {});
  else if (message.slot_id === undefined) controls.abort();
  else if (execution.slots.includes(message.slot_id)) execution.abort({ slot: message.slot_id });
  else refuse(null, "invalid_value", `There is no slot "${message.slot_id}".`);
}

/** Call it once an execution has started. Returns the function that stops reading. */
export function readMessages(input: Readable, controls: Controls, output: EventOutput, onEnd: () => void): () => void {
  const lines = createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY });
  lines.on("error", onEnd).on("close", onEnd);
  lines.on("line", (line) => {
    const { execution } = controls;
    // Nothing may follow run_finished.
    if (!line.trim() || !execution || execution.state.status === "finished") return;
    try {
      obey(parse(line.trim()), execution, controls, output);
    } catch (error) {
      output.write({
        type: "ui_error",
        request_id: null,
        field: null,
        reason: "parse_error",
        message: messageOf(error),
      });
    }
  });
  return () => lines.off("close", onEnd).close();
}
