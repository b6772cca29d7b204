import { type LabelField, parseGs1 } from "./gs1.ts";
import { ISO_15434_HEADER, parseIso15434 } from "./iso-15434.ts";
import { GS, restoreSeparators, withoutControlCharacters } from "./separators.ts";

/** The identifiers of each part of a unit's identity, best first. */
const IDENTIFIERS = {
  serial_number: ["21", "S", "25S", "SER", "SEQ"],
  part_number: ["240", "241", "01", "1P", "P", "PNR", "PNO"],
  batch_number: ["10", "1T", "T", "LOT"],
  revision_number: ["2P"],
};

export type LabelIdentity = Partial<Record<keyof typeof IDENTIFIERS, string>>;

export interface Label {
  /** `damaged` says that it is a GS1 or ISO 15434 label and does not parse: nothing of it is trusted. */
  format: "plain" | "gs1" | "iso15434" | "damaged";
  identity: LabelIdentity;
  fields: LabelField[];
}

/** What a scanner may put first to name the kind of barcode. */
const SYMBOLOGY = /^\][A-Za-z][0-9A-Za-z]/;
const GS1_SYMBOLOGY = /^\](C1|d2|Q3|e0|J1)/;
const DAMAGED: Label = { format: "damaged", identity: {}, fields: [] };

/** What a scan says about a unit. Text that is no structured label is a serial number. */
export function readLabel(scanned: string): Label {
  const text = restoreSeparators(scanned).trim();
  const data = text.replace(SYMBOLOGY, "");
  if (data.startsWith(ISO_15434_HEADER)) return structured("iso15434", parseIso15434(data));
  if (GS1_SYMBOLOGY.test(text) || data.includes(GS) || /^\(0[01]\)/.test(data))
    return structured("gs1", parseGs1(data));

  // With no mark at all, only a valid GTIN followed by more fields tells GS1 from a serial number of digits.
  const fields = /^(01\d{14}|\(\d{2,4}\).+\()./.test(data) ? parseGs1(data) : undefined;
  if (fields) return structured("gs1", fields);
  return { format: "plain", identity: { serial_number: withoutControlCharacters(data) }, fields: [] };
}

function structured(format: Label["format"], fields: LabelField[] | undefined): Label {
  if (!fields) return DAMAGED;
  const entries = Object.entries(IDENTIFIERS).flatMap(([name, ids]) => {
    const value = ids.map((id) => fields.find((field) => field.id === id)?.value).find(Boolean);
    return value ? [[name, withoutControlCharacters(value)]] : [];
  });
  return { format, identity: Object.fromEntries(entries), fields };
}
