import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { Component } from "../../core/format/components.ts";
import { own } from "../../core/format/json.ts";
import type { Procedure, Slot } from "../../core/format/procedure.ts";
import { asText } from "../../core/format/spelling.ts";
import {
  type Identity,
  identityForm,
  identityFromAnswers,
  needsIdentityForm,
  typedPart,
} from "../../core/prompts/identity.ts";
import { type AnswerRefusal, IDENTIFY_KEY } from "../../core/run/events.ts";
import type { Unit } from "../../core/run/parts.ts";
import type { IdentityValues, StartOptions } from "./contract.ts";
import type { Lane } from "./lane.ts";
import type { Validation } from "./prompt.ts";
import { identifierProblem } from "./unit-changes.ts";

function givenFor(slot: Slot, { identities, operator }: StartOptions): IdentityValues {
  const given = own(identities, slot.key) ?? {};
  return operator === undefined ? given : { operated_by: operator, ...given };
}

export function readIdentity(procedure: Procedure, slot: Slot | undefined, values: IdentityValues) {
  const { identity, problems } = identityFromAnswers(procedure, values, slot);
  const { serial_number, part_number, revision_number, batch_number, sub_units } = identity;
  const subUnits = Object.entries(sub_units).map(([key, serial]) => [`sub_unit:${key}`, serial] as const);
  const fields = [...Object.entries({ serial_number, part_number, revision_number, batch_number }), ...subUnits];
  const overlong = fields.flatMap(([field, value]): AnswerRefusal[] => {
    const message = value === undefined ? undefined : identifierProblem(field, value);
    return message ? [{ field, reason: "invalid_value", message }] : [];
  });
  return { identity, problems: [...problems, ...overlong] };
}

async function refusalByGate(
  procedure: Procedure,
  identity: Unit & Pick<Identity, "operated_by">,
  { gate }: StartOptions,
) {
  if (procedure.requires.length === 0 || !gate) return undefined;
  const { operated_by: _operator, ...unit } = identity;
  return gate(unit).catch((error: unknown) => `The unit's earlier results cannot be checked: ${messageOf(error)}`);
}

/** A phase or a bound answer may have changed the serial number, and the record goes to the unit that it names now. */
export async function recheckRequirements(
  lane: Lane,
  admitted: string | undefined,
  options: StartOptions,
): Promise<void> {
  const { unit } = lane.facts;
  if (!unit || unit.serial_number === admitted) return;
  const refusal = await refusalByGate(lane.around.procedure, unit, options);
  if (refusal) lane.stationError(`The serial number was changed to ${unit.serial_number}. ${refusal}`);
}

function invalidIdentity(problems: readonly AnswerRefusal[]): JiglineError {
  const message = problems.map(({ field, message }) => `${field}: ${message}`).join(" ");
  return new JiglineError("invalid_identity", `The unit's identity was refused. ${message}`, {
    argument: problems[0]?.field ?? undefined,
    suggestion: 'The rules are under "unit" in the procedure.',
  });
}

/** The identity that the start itself settles, or undefined if the operator must be asked. Throws if it is refused. */
export async function settledIdentity(
  procedure: Procedure,
  slot: Slot,
  options: StartOptions,
): Promise<Identity | undefined> {
  const { missingIdentity = "ask" } = options;
  const given = givenFor(slot, options);
  const { identity, problems } = readIdentity(procedure, slot, given);
  const faults = problems.filter(({ reason }) => reason !== "missing_required" || missingIdentity === "refuse");
  if (faults.length > 0) throw invalidIdentity(faults);
  const unscanned = given.serial_number === undefined && needsIdentityForm(procedure);
  if (missingIdentity === "ask" && (problems.length > 0 || unscanned)) return undefined;
  const refusal = await refusalByGate(procedure, identity, options);
  if (refusal) throw new JiglineError("requirement_not_met", refusal, { argument: "serial_number" });
  return identity;
}

export function adoptIdentity(lane: Lane, { operated_by, ...unit }: Identity): void {
  Object.assign(lane.facts, { unit, operated_by });
  lane.emit({ type: "identify_resolved", unit, operated_by });
}

function prefilled(input: Component, given: IdentityValues): Component {
  const value = asText(typedPart(input, own(given, input.key)));
  return typeof value === "string" ? { ...input, default_value: value } : input;
}

/** Shows the identity form until it is answered, or the slot is aborted. */
export async function askIdentity(
  lane: Lane,
  slot: Slot,
  options: StartOptions,
  isInAnotherSlot: (serial: string) => boolean,
): Promise<void> {
  const { procedure, prompts } = lane.around;
  const given = givenFor(slot, options);
  const identities = new WeakMap<object, Identity>();
  const validate = async (_form: Component[], typed: Record<string, unknown>): Promise<Validation> => {
    const { identity, problems } = readIdentity(procedure, slot, { ...given, ...typed });
    const values = { serial_number: identity.serial_number, part_number: identity.part_number };
    if (problems.length > 0) return { values, problems };
    const refusal = await refusalByGate(procedure, identity, options);
    const message = isInAnotherSlot(identity.serial_number) ? "That unit is already in another slot." : refusal;
    identities.set(values, identity);
    return { values, problems: message ? [{ field: "serial_number", reason: "invalid_value", message }] : [] };
  };
  const prompt = prompts.show({
    slotKey: slot.key,
    phaseKey: IDENTIFY_KEY,
    components: identityForm(procedure, slot).map((input) => prefilled(input, given)),
    requiresInput: true,
    validate,
    onAnswer(values) {
      const identity = identities.get(values);
      if (identity) adoptIdentity(lane, identity);
    },
    onUnanswered(why) {
      lane.stationError(why);
      prompt.close();
    },
  });
  const stopListening = lane.halt.on(() => prompt.close());
  await prompt.settled;
  stopListening();
  prompt.close();
}
