import { z } from "zod";
import { METADATA_KEY, METADATA_KEY_RULE } from "../../prompts/metadata.ts";
import { localText } from "../local-text.ts";
import { DRIVERS } from "../procedure.ts";
import { boolean, exactText, identifier, integer, jsonValue, listOf, oneOf, text, trimmed } from "../scalar-schemas.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { parts, tags, timeout } from "./entry-schema.ts";
import { codeKeys, description } from "./measurement-schema.ts";

const fieldSchema = z
  .strictObject({
    default_value: text(1000).describe("The first value. With several slots, {slot} and {slot_name} are filled in."),
    label: localText(200).describe("Shown above the field."),
    placeholder: localText(200).describe("Shown while it is empty."),
    description: localText(5000).describe("Shown below the label."),
    min_length: integer(0, 50_000).describe("Fewest characters."),
    max_length: integer(1, 50_000).describe("Most characters."),
    pattern: exactText(500).describe("A regular expression that the whole typed part must match."),
    pattern_message: localText(1000).describe("Shown when the pattern does not match."),
    prefix: exactText(50).describe("Joined to the front of the stored value."),
    suffix: exactText(50).describe("Joined to the end of the stored value."),
    locked: boolean.describe("The operator cannot change it. Needs default_value."),
  })
  .partial();

const subUnitSchema = z.strictObject({
  label: localText(200, 1).describe("What the operator reads."),
  key: identifier.optional().describe("Default: from the label."),
  serial_number: fieldSchema.optional().describe("Rules for its serial number."),
});

const unitSchema = z
  .strictObject({
    auto_identify: boolean.describe("Show no form, and use the defaults."),
    serial_number: fieldSchema.describe("Always asked for."),
    part_number: fieldSchema.describe("Always asked for."),
    // Nullable, since the bare key asks for the field.
    revision_number: fieldSchema.nullable().describe("Asked for if present."),
    batch_number: fieldSchema.nullable().describe("Asked for if present."),
    sub_units: z.array(subUnitSchema).min(1).max(1000).describe("Parts with their own serial numbers."),
    metadata: z
      .record(z.string().regex(METADATA_KEY, `must be ${METADATA_KEY_RULE}`), fieldSchema.nullable())
      .describe("Optional inputs, kept on the unit."),
  })
  .partial();
export type WrittenUnit = z.output<typeof unitSchema>;

const slotSchema = z.object({
  name: localText(100, 1).describe("What the operator reads."),
  key: z
    .preprocess(trimmed, z.string().regex(/^[\w-]{1,100}$/, "must be made of letters, digits, _ and -"))
    .optional()
    .describe("Default: from the name."),
});
const namedSlot = (slot: unknown) => (typeof trimmed(slot) === "string" ? { name: slot } : slot);

const executionSchema = z
  .strictObject({
    workers: integer(1, 256).describe("Most phases running at once in one slot."),
    strategy: oneOf(["phase_first", "slot_first"]).describe("slot_first finishes one slot before it starts the next."),
    on_first_failure: oneOf(["stop", "continue"]).describe(
      "What follows a failure, an error or a timeout. Default stop.",
    ),
    slots: z
      .union([integer(1, SIZE_LIMITS.slots), z.array(z.preprocess(namedSlot, slotSchema)).max(SIZE_LIMITS.slots)])
      .describe("The places for units: a count or a list."),
    start: oneOf(["together", "independent"]).describe("independent lets each slot start on its own scan."),
    order: oneOf(["list", "graph"]).describe("graph reads a missing depends_on as []."),
    timeout: timeout.describe("The timeout of every phase that has none."),
  })
  .partial();
export type WrittenExecution = z.output<typeof executionSchema>;

export const plugSchema = z.strictObject({
  name: text(200, 1).describe("What people read."),
  key: identifier.optional().describe("Its name in code. Default: from the name."),
  description: text(50_000).optional().describe("Free text."),
  ...codeKeys,
  driver: oneOf(DRIVERS).optional().describe("A built-in driver in place of a class."),
  config: z
    .record(z.string(), jsonValue)
    .optional()
    .describe("Handed to the constructor. The station may override it."),
  scope: oneOf(["phase", "slot", "each", "execution", "all", "run", "station"])
    .optional()
    .describe("How long one instance lives. Default slot."),
  exclusive: boolean.optional().describe("False lets phases share it, with only its calls taking turns."),
  uses: listOf(identifier, 100).optional().describe("Other plugs to hand to its constructor."),
  tags: tags.optional().describe("For --plug-tags to pick among entries with one key."),
});

export const procedureSchema = z
  .strictObject({
    id: text(200).describe("Your own id for it."),
    name: localText(200, 1).describe("The procedure's name."),
    version: text(50).describe("Kept on each run."),
    description,
    execution: executionSchema.describe("Slots, order and what follows a failure."),
    unit: unitSchema.describe("The form that identifies a unit."),
    operated_by: fieldSchema.nullable().describe("Adds the operator to that form. {} is enough."),
    parameters: z.record(z.string(), jsonValue).describe("Defaults that the station's settings and --param override."),
    requires: listOf(text(200, 1), 100).describe("Procedures that a unit must have passed."),
    requires_offline: oneOf(["block", "allow"]).describe(
      "For a unit that the station does not know while the server is away.",
    ),
    plugs: parts(1000).describe("Instruments and other resources."),
    setup: parts(SIZE_LIMITS.phases).describe("Runs first. A failure skips main."),
    main: parts(SIZE_LIMITS.phases).min(1).describe("The test itself."),
    teardown: parts(SIZE_LIMITS.phases).describe("Always runs."),
  })
  .partial();
