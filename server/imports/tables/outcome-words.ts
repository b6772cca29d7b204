import { JiglineError } from "../../../core/errors/error.ts";
import type { RunRecord } from "../../../core/run/record.ts";
import { bareHeading } from "./headings.ts";

export type OutcomeWord = RunRecord["outcome"] | "SKIP";

// Not 0 and 1: one program's 0 is a failure, and the next one's is "no error".
const WORDS: Record<OutcomeWord, string[]> = {
  PASS: ["pass", "passed", "p", "ok", "good", "true", "yes", "io", "bestanden", "合格"],
  FAIL: ["fail", "failed", "f", "nok", "notok", "ng", "bad", "false", "no", "nio", "nichtbestanden", "不合格"],
  ERROR: ["error"],
  TIMEOUT: ["timeout", "timedout"],
  ABORTED: ["aborted", "abort", "terminated", "cancelled"],
  SKIP: ["skip", "skipped", "unset", "notrun", "nottested", "na"],
};
const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([outcome, words]) => words.map((word) => [word, outcome as OutcomeWord])),
);

export function usualOutcome(cell: string): OutcomeWord | undefined {
  // A mark such as the one in "!OK" or "pass?" may turn the meaning round.
  return /^[\p{L}\s./_-]+$/u.test(cell) ? MEANINGS.get(bareHeading(cell)) : undefined;
}

/** Undefined for an empty cell. A word that is not known is never taken for a pass. */
export function outcomeOf(cell: string, valueMap: Record<string, OutcomeWord> = {}): OutcomeWord | undefined {
  const mapped = Object.entries(valueMap).find(([word]) => word.trim().toLowerCase() === cell.toLowerCase());
  const outcome = mapped?.[1] ?? usualOutcome(cell);
  if (outcome || !cell) return outcome;
  throw new JiglineError("invalid_value", `"${cell}" is not an outcome.`, {
    suggestion: "Write PASS or FAIL, or say in the mapping's valueMap what it means.",
  });
}
