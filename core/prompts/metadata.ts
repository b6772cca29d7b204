export const METADATA_KEY = /^[A-Za-z0-9_.:+-]{1,40}$/;
export const METADATA_KEY_RULE = "1 to 40 characters from letters, digits and _ . : + -";
export const MOST_METADATA_KEYS = 50;
const LONGEST_VALUE = 50_000;

export interface MetadataProblem {
  /** Python raises `ValueError` or `TypeError` by this. */
  kind: "value" | "type";
  message: string;
}

/** Why a write to the metadata of a run or a unit is refused, if it is. */
export function metadataProblem(
  key: unknown,
  value: unknown,
  existingKeys: Iterable<string> = [],
): MetadataProblem | undefined {
  if (typeof key !== "string" || !METADATA_KEY.test(key)) {
    return { kind: "value", message: `The metadata key "${String(key)}" must be ${METADATA_KEY_RULE}` };
  }
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean") {
    return { kind: "type", message: `The metadata "${key}" must be text, a number or a boolean.` };
  }
  if (typeof value === "number" && !Number.isFinite(value)) {
    return { kind: "value", message: `The metadata "${key}" must be a finite number.` };
  }
  if (typeof value === "string" && value.length > LONGEST_VALUE) {
    return { kind: "value", message: `The metadata "${key}" may have at most ${LONGEST_VALUE} characters.` };
  }
  if (new Set([...existingKeys, key]).size > MOST_METADATA_KEYS) {
    return { kind: "value", message: `Metadata may have at most ${MOST_METADATA_KEYS} keys.` };
  }
  return undefined;
}
