import { CommanderError } from "commander";
import { CODES } from "../core/errors/codes.ts";
import { type ErrorFields, errorFields } from "../core/errors/error.ts";
import { errorText } from "./output/error-text.ts";

const FAILED = 1;
const REFUSED = 2;
const CANCELLED = 130;

function usageError({ message }: CommanderError, word: string | undefined): ErrorFields {
  const [fault = "", nearest] = message.replace(/^error: /, "").split("\n");
  return {
    code: "invalid_argument",
    message: `${fault.charAt(0).toUpperCase()}${fault.slice(1).replace(/\.$/, "")}.`,
    argument: fault.match(/'([^' ]+)/)?.[1],
    suggestion: nearest?.replace(/^\(|\)$/g, "") ?? `See "jigline ${word ? `${word} ` : ""}--help".`,
  };
}

function exitCodeOf({ code }: ErrorFields): number {
  if (code === "cancelled") return CANCELLED;
  return (CODES[code]?.status ?? 500) < 500 ? REFUSED : FAILED;
}

/** Prints what went wrong and gives the exit code. */
export function reportFailure(error: unknown, word: string | undefined, json: boolean): number {
  if (error instanceof CommanderError && /help|version/.test(error.code)) return error.exitCode === 0 ? 0 : REFUSED;
  const fields = error instanceof CommanderError ? usageError(error, word) : errorFields(error);
  if (json) process.stdout.write(`${JSON.stringify(fields)}\n`);
  process.stderr.write(`${errorText(fields)}\n`);
  if (process.env.JIGLINE_DEBUG) console.error(error);
  return exitCodeOf(fields);
}
