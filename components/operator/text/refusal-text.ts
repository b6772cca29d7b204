import type { ErrorFields } from "../../../core/errors/error.ts";
import type { Wording } from "./wording.ts";

/** Refusals whose English message names something that the operator needs, such as the other slot. */
const DETAILED: string[] = ["serial_in_other_slot", "requirement_not_met", "requirement_unknown"];

export function refusalText(error: ErrorFields, { ofCode, language }: Wording): string {
  if (language.startsWith("en") && DETAILED.includes(error.code)) return error.message;
  return ofCode(error.code) ?? [error.message, error.suggestion].join(" ").trim();
}
