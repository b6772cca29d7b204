import { JiglineError } from "../../core/errors/error.ts";
import { metadataProblem } from "../../core/prompts/metadata.ts";
import type { Metadata } from "../../core/run/parts.ts";
import { LONGEST_BATCH_NUMBER, LONGEST_IDENTIFIER } from "../../core/run/record-rules.ts";
import type { Lane } from "./lane.ts";

/** What would make the server refuse the record. It is better said while the unit is still on the bench. */
export function identifierProblem(field: string, value: string): string | undefined {
  const longest = field === "batch_number" ? LONGEST_BATCH_NUMBER : LONGEST_IDENTIFIER;
  return value.length > 0 && value.length <= longest ? undefined : `It must have 1 to ${longest} characters.`;
}

function check(name: string, field: string, value: string): void {
  const problem = identifierProblem(field, value);
  if (problem) throw new JiglineError("invalid_identity", `unit.${name} was refused. ${problem}`, { argument: name });
}

export function setUnitField(lane: Lane, field: string, value: string | null): void {
  const isOptional = field === "revision_number" || field === "batch_number";
  if (value || !isOptional) check(field, field, value ?? "");
  lane.update({ target: "unit", key: field, value: value || null });
}

export function setSubUnit(lane: Lane, key: string, serial: string): void {
  check(`sub_units.${key}`, "serial_number", serial);
  lane.update({ target: "sub_units", key, value: serial });
}

export function setOperator(lane: Lane, value: string | null): void {
  lane.update({ target: "operated_by", key: "operated_by", value: value || null });
}

/** A phase checks each write against its own keys. Only the engine knows those of all phases together. */
export function setMetadata(lane: Lane, of: "run" | "unit", key: string, value: Metadata[string] | null): void {
  const existing = of === "run" ? lane.facts.metadata : (lane.facts.unit?.metadata ?? {});
  const problem = value === null ? undefined : metadataProblem(key, value, Object.keys(existing));
  if (problem) throw new JiglineError("invalid_argument", problem.message, { argument: `${of}.metadata` });
  lane.update({ target: `${of}_metadata`, key, value });
}
