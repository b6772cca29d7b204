import { type LabelField, parseGs1 } from "./gs1.ts";
import { EOT, GS, RS } from "./separators.ts";

export const ISO_15434_HEADER = "[)>";

/** A record's first two digits say how its fields are written. */
const RECORD_FORMATS: Record<string, (data: string) => LabelField[] | undefined> = {
  "05": parseGs1,
  "06": (data) => splitFields(data, /^(\d{0,3}[A-Z])(.*)$/s),
  "12": (data) => splitFields(data, /^([A-Z]{3}) (.*)$/s),
};

/** The fields of an ISO 15434 message. Undefined if its separators were lost, as its fields then run together. */
export function parseIso15434(text: string): LabelField[] | undefined {
  const records = text.slice(ISO_15434_HEADER.length).replaceAll(EOT, "").split(RS).filter(Boolean);
  const fields: LabelField[] = [];
  for (const record of records) {
    const parse = RECORD_FORMATS[record.slice(0, 2)];
    // Carriers' records, which say nothing of the unit, may share a label with ours.
    if (!parse) continue;
    const parsed = record[2] === GS ? parse(record.slice(3)) : undefined;
    if (!parsed) return undefined;
    fields.push(...parsed);
  }
  return fields.length > 0 ? fields : undefined;
}

function splitFields(data: string, shape: RegExp): LabelField[] | undefined {
  const fields: LabelField[] = [];
  for (const field of data.split(GS).filter(Boolean)) {
    const [, id, value] = shape.exec(field) ?? [];
    if (id === undefined || value === undefined) return undefined;
    fields.push({ id, value });
  }
  return fields;
}
