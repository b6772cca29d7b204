import { type ErrorFields, JiglineError } from "../../core/errors/error.ts";
import type { ScreenCommand } from "../../core/live/commands.ts";
import type { Execution } from "../engine/contract.ts";

type RunCommand = Extract<ScreenCommand, { type: "answer" | "abort" | "force_stop" }>;

export function isRunCommand(command: ScreenCommand): command is RunCommand {
  return command.type === "answer" || command.type === "abort" || command.type === "force_stop";
}

/** Names each field at fault, so that the screen can show the message beside it. */
export function invalidValues(faults: readonly { field: string | null; message: string }[]): JiglineError {
  const code = "invalid_argument";
  const problems = faults.map(({ field, message }): ErrorFields => ({ code, message, argument: field ?? undefined }));
  return new JiglineError(code, faults[0]?.message ?? "", { argument: problems[0]?.argument, problems });
}

function tooLate(): JiglineError {
  return new JiglineError("conflict", "That question has been answered already, or is no longer asked.");
}

async function answer(executions: readonly Execution[], { request_id, values }: RunCommand & { type: "answer" }) {
  const asking = executions.find(({ state }) => state.prompts.some((prompt) => prompt.request_id === request_id));
  if (!asking) throw tooLate();
  const refusals = await asking.answer(request_id, values);
  if (refusals.some(({ reason }) => reason === "unknown_request" || reason === "invalid_state")) throw tooLate();
  if (refusals.length > 0) throw invalidValues(refusals);
}

/** The commands that act on units under test. Stopping what has just ended is no error. */
export async function driveExecutions(executions: readonly Execution[], command: RunCommand, by?: string) {
  if (command.type === "answer") return answer(executions, command);
  const { slot } = command;
  for (const execution of executions.filter(({ slots }) => slot === undefined || slots.includes(slot))) {
    if (command.type === "force_stop") execution.forceStop({ slot });
    else execution.abort({ slot, reason: by === undefined ? undefined : `Aborted by ${by} from the dashboard.` });
  }
}
