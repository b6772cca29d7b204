import { z } from "zod";
import { localText } from "./local-text.ts";
import { anyValue, boolean, exactText, identifier, integer, number, oneOf, text, trimmed } from "./scalar-schemas.ts";

export const INPUT_TYPES = [
  "text_input",
  "textarea",
  "number_input",
  "slider",
  "switch",
  "radio",
  "select",
  "checklist",
  "multiselect",
  "image_choice",
  "image_checklist",
] as const;
export const DISPLAY_TYPES = ["text", "image", "progress", "chart"] as const;
export const COMPONENT_TYPES = [...INPUT_TYPES, ...DISPLAY_TYPES] as const;
export type ComponentType = (typeof COMPONENT_TYPES)[number];

export const TEXT_SIZES = ["xs", "sm", "base", "lg", "xl", "2xl", "3xl", "4xl"] as const;
// biome-ignore format: one word a line would hide the palette
export const TEXT_COLORS = ["default", "zinc", "red", "orange", "yellow", "green", "lime", "sky", "blue", "violet", "purple", "pink"] as const;

/** Room for a picture given as a data URI. */
const LONGEST_IMAGE = 2_000_000;

const size = z.preprocess(
  trimmed,
  z.string().regex(/^(auto|\d{1,5}(\.\d+)?(%|px|r?em|vh|vw|mm|cm)?)$/, "must be a size, such as 80% or 320px"),
);
const aspect = z.preprocess(
  trimmed,
  z.string().regex(/^(auto|square|[\d.]{1,8}( ?\/ ?[\d.]{1,8})?)$/, "must be auto, square or a ratio, such as 16/9"),
);

const optionSchema = z.strictObject({
  value: text(200).describe("What the answer holds."),
  label: localText(200).describe("What the operator reads."),
  image: text(LONGEST_IMAGE).optional().describe("A path in the procedure, a data URI or a URL."),
});
export type Option = z.output<typeof optionSchema>;

function completeOption(written: unknown): unknown {
  const option = trimmed(written);
  if (typeof option === "string") return { value: option, label: option };
  if (typeof option !== "object" || option === null || !("value" in option)) return option;
  return "label" in option && option.label != null ? option : { ...option, label: option.value };
}

/** A component as it is written in YAML or handed to `ui.ask`. Every field is accepted on every type. */
export const writtenComponentSchema = z
  .strictObject({
    key: identifier.describe("Its name on `ui` and in answers. Default: from the label."),
    label: localText(200).describe("Shown above it."),
    description: localText(5000).describe("Shown below the label."),
    placeholder: localText(200).describe("Shown while it is empty."),
    required: boolean.describe("Whether an input needs a value. Default true."),
    bind: text(200).describe(
      "Where the answer goes: measurements.KEY, unit.FIELD, unit.sub_units.KEY or run.operated_by.",
    ),
    default_value: anyValue.describe("The first value. For `text` and `image` it may be a map by language."),
    min_length: integer(0, 50_000).describe("Fewest characters."),
    max_length: integer(0, 50_000).describe("Most characters."),
    pattern: exactText(500).describe("A regular expression that the whole entry must match."),
    pattern_message: localText(1000).describe("Shown when the pattern does not match."),
    prefix: localText(50).describe("A label before the input. It is no part of the value."),
    suffix: localText(50).describe("A label after the input, such as a unit."),
    trim: boolean.describe("Drop spaces around the entry. Default true."),
    rows: integer(1, 100).describe("Visible lines of a textarea."),
    min: number().describe("Lowest value. Default 0 for a slider or progress."),
    max: number().describe("Highest value. Default 100 for a slider or progress."),
    step: number(z.number().positive()).describe("The answer must be a multiple of this."),
    options: z
      .array(z.preprocess(completeOption, optionSchema))
      .max(1000)
      .describe("The choices; for a switch, its on and off labels."),
    columns: integer(1, 12).describe("Columns of a grid of pictures."),
    width: size.describe("Width of a picture."),
    height: size.describe("Height of a picture or chart. A percentage is of the screen."),
    aspect: aspect.describe("Shape of a picture."),
    fit: oneOf(["contain", "cover", "fill"]).describe("How a picture fills its box."),
    size: oneOf(TEXT_SIZES).describe("Size of a text."),
    color: oneOf(TEXT_COLORS).describe("Colour of a text."),
    font: oneOf(["default", "monospace"]).describe("Font of a text."),
    x_label: localText(200).describe("Title of a chart's x axis."),
    y_label: localText(200).describe("Title of a chart's y axis."),
  })
  .partial()
  .extend({ type: oneOf(COMPONENT_TYPES).describe("The kind of input or display.") });
export type WrittenComponent = z.output<typeof writtenComponentSchema>;

export const answerSchema = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]);
/** Text for text and single choices, a number, a boolean for a switch, or a list for multiple choices. */
export type Answer = z.output<typeof answerSchema>;

/** A component as the engine and the screens have it. Slider and progress have `min` and `max` filled in. */
export const componentSchema = z.object({
  ...writtenComponentSchema.shape,
  /** Identity forms also have `sub_unit:KEY` and `metadata:KEY`. */
  key: z.string(),
  is_input: z.boolean(),
  required: z.boolean(),
  /** An `Answer`; for `text` and `image` a `LocalText`; for `chart` a list of numbers. */
  default_value: z.union([answerSchema, z.array(z.number()), z.record(z.string(), z.string())]).optional(),
  /** Identity forms only: shown, and not editable. */
  locked: z.boolean().optional(),
});
export type Component = z.output<typeof componentSchema>;

export type ValueKind = "text" | "number" | "boolean" | "choice" | "choices" | "series";

export const VALUE_KINDS: Record<ComponentType, ValueKind> = {
  text_input: "text",
  textarea: "text",
  number_input: "number",
  slider: "number",
  switch: "boolean",
  radio: "choice",
  select: "choice",
  image_choice: "choice",
  checklist: "choices",
  multiselect: "choices",
  image_checklist: "choices",
  text: "text",
  image: "text",
  progress: "number",
  chart: "series",
};

export function isInputType(type: ComponentType): boolean {
  return (INPUT_TYPES as readonly string[]).includes(type);
}
