import { GS } from "./separators.ts";

export interface LabelField {
  /** A GS1 application identifier such as `21`, or a data identifier such as `1P`. */
  id: string;
  value: string;
}

/** By an identifier's first two digits: the length, identifier included, of fields that need no separator. */
const FIXED_LENGTHS: [RegExp, number][] = [
  [/^00/, 20],
  [/^0[1-3]/, 16],
  [/^1[1-9]/, 8],
  [/^20/, 4],
  [/^3[1-6]/, 10],
  [/^41/, 16],
];

/** The first two digits also give the identifier's own length. */
const IDENTIFIER = /^(?:(?:3[1-69]|43|7[02]|8[0-2])\d\d|(?:2[3-5]|4[0-2]|71)\d|0[0-3]|1\d|2[0-2]|3[07]|9\d)/;

export function hasValidCheckDigit(digits: string): boolean {
  const weighted = [...digits].reverse().map((digit, place) => Number(digit) * (place % 2 === 0 ? 1 : 3));
  return weighted.reduce((sum, term) => sum + term, 0) % 10 === 0;
}

/** The fields of a GS1 element string, as scanned or as printed with brackets. Undefined unless all of it is valid. */
export function parseGs1(text: string): LabelField[] | undefined {
  const groups = text.startsWith("(") ? text.replace(/\((\d{2,4})\)/g, `${GS}$1`).split(GS) : text.split(GS);
  const fields: LabelField[] = [];
  for (let rest of groups) {
    while (rest !== "") {
      const field = firstField(rest);
      if (!field) return undefined;
      fields.push(field);
      rest = rest.slice(field.id.length + field.value.length);
    }
  }
  return fields.length > 0 ? fields : undefined;
}

function firstField(text: string): LabelField | undefined {
  const id = IDENTIFIER.exec(text)?.[0];
  if (!id) return undefined;
  const length = FIXED_LENGTHS.find(([start]) => start.test(id))?.[1];
  const value = text.slice(id.length, length);
  if (length === undefined) return value === "" ? undefined : { id, value };
  if (id.length + value.length !== length || !/^\d+$/.test(value)) return undefined;
  return id.startsWith("0") && !hasValidCheckDigit(value) ? undefined : { id, value };
}
