import { validateAnswer } from "../../prompts/answers.ts";
import { identityInput } from "../../prompts/identity.ts";
import { MOST_METADATA_KEYS } from "../../prompts/metadata.ts";
import { mapValues } from "../json.ts";
import { keyFromName } from "../keys.ts";
import { localize } from "../local-text.ts";
import type { Path, Problems } from "../problems.ts";
import type { IdentityField, Slot, UnitForm } from "../procedure.ts";
import type { WrittenUnit } from "../schema/procedure-schema.ts";
import { checkTextRules } from "./components.ts";
import { KeyList } from "./named.ts";

export interface FormContext {
  problems: Problems;
  slots: Slot[];
}

export function buildField(
  written: IdentityField | null | undefined,
  path: Path,
  { problems, slots }: FormContext,
): IdentityField {
  const field = written ?? {};
  const { default_value: initial, locked } = field;
  if (locked && !initial) problems.error([...path, "locked"], 'A locked field needs a "default_value".');
  if (!checkTextRules(field, path, problems) || !initial) return field;
  for (const slot of slots) {
    const input = identityInput("", "", { ...field, locked: false }, true);
    const value =
      slots.length > 1 ? initial.replaceAll("{slot}", slot.key).replaceAll("{slot_name}", () => slot.name) : initial;
    const { problem } = validateAnswer(input, value);
    if (!problem) continue;
    problems.error([...path, "default_value"], `The default "${value}" breaks the field's own rules.`, {
      suggestion: problem.message,
    });
    break;
  }
  return field;
}

export function buildUnit(written: WrittenUnit, context: FormContext): UnitForm {
  const { problems } = context;
  const { auto_identify = false, metadata = {} } = written;
  const needed = (field: IdentityField | undefined, ...path: Path) => {
    if (auto_identify && !field?.default_value) {
      problems.error(["unit", "auto_identify"], `"auto_identify" needs a "default_value" for ${path.join(".")}.`);
    }
    return buildField(field, ["unit", ...path], context);
  };
  const optional = (key: "revision_number" | "batch_number") =>
    written[key] === undefined ? undefined : buildField(written[key], ["unit", key], context);
  if (Object.keys(metadata).length > MOST_METADATA_KEYS) {
    problems.error(["unit", "metadata"], `"metadata" may have at most ${MOST_METADATA_KEYS} keys.`);
  }
  const keys = new KeyList("sub-unit", problems);
  return {
    auto_identify,
    serial_number: needed(written.serial_number, "serial_number"),
    part_number: needed(written.part_number, "part_number"),
    revision_number: optional("revision_number"),
    batch_number: optional("batch_number"),
    sub_units: (written.sub_units ?? []).map(({ key, label, serial_number }, index) => {
      keys.add(key?.toLowerCase(), localize(label), ["unit", "sub_units", index], "label");
      return {
        key: key ?? keyFromName(localize(label)),
        label,
        serial_number: needed(serial_number, "sub_units", index, "serial_number"),
      };
    }),
    metadata: mapValues(metadata, (field, key) => buildField(field, ["unit", "metadata", key], context)),
  };
}
