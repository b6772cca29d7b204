import { isMap } from "../../../core/format/json.ts";
import { definitionError, expected, invalidBytes, invalidValue, quote } from "./fault.ts";
import type { Fields, Node } from "./node.ts";
import { requireSafeName } from "./record.ts";

export interface Mapping {
  label?: string;
  decode(raw: unknown): unknown;
  encode(value: unknown, json: boolean): unknown;
  show?(value: unknown): string;
  /** A value has several spellings, so later fields are shown the one that decoding will give them. */
  respelt?: boolean;
}

/** The same bytes, as another value. */
export function mappedNode(raw: Node, { label = raw.label, decode, encode, show, respelt }: Mapping): Node {
  const { read, write, size, bits } = raw;
  return {
    label,
    size,
    bits,
    show,
    read: (input, scope) => decode(read(input, scope)),
    write(output, value, scope) {
      const encoded = encode(value, output.json);
      write(output, encoded, scope);
      const decoded = respelt ? decode(encoded) : value;
      return decoded === value ? undefined : decoded;
    },
  };
}

export interface Name {
  name: unknown;
  /** What is written for it. */
  raw: unknown;
  /** Every decoded value that means it. */
  meanings: unknown[];
}

/** In an `open` enum, a number with no name passes both ways as it is. */
export function enumNode(raw: Node, names: Name[], open: boolean): Node {
  // Reversed, so that the first of two entries wins.
  const entries = names.toReversed();
  const nameOf = new Map(entries.flatMap(({ name, meanings }) => meanings.map((meaning) => [meaning, name])));
  const rawOf = new Map(entries.map((entry) => [entry.name, entry.raw]));
  const listed = names.slice(0, 12).map(({ name }) => quote(name));
  const choices = `one of ${listed.join(", ")}${names.length > listed.length ? ", …" : ""}`;
  return mappedNode(raw, {
    label: `enum ${raw.label}`,
    respelt: open || new Set(rawOf.values()).size < rawOf.size,
    decode(value) {
      const name = nameOf.get(value);
      if (name === undefined && !open)
        throw invalidBytes(`${quote(value)} is not in the mappings; expected ${choices}`);
      return name === undefined ? value : name;
    },
    encode(name) {
      const value = rawOf.get(name) ?? (open && typeof name === "number" ? name : undefined);
      if (value === undefined) throw expected(choices, name);
      return value;
    },
  });
}

/** Named bits of an integer. `_value` holds the whole of it, so that bits with no name survive a round trip. */
export function flagsNode(raw: Node, masks: Map<string, bigint>): Node {
  for (const [name, mask] of masks) {
    requireSafeName(name);
    if (mask <= 0n) throw definitionError(`The flag "${name}" has no bits.`, "Give it a mask above zero.");
  }
  const { signedBits } = raw;
  const isSet = (whole: bigint, mask: bigint): boolean => (whole & mask) === mask;
  const node = mappedNode(raw, {
    label: `flags ${raw.label}`,
    respelt: true,
    decode(value) {
      const whole = BigInt(value as number | bigint);
      const flags: Fields = { _value: value };
      for (const [name, mask] of masks) flags[name] = isSet(whole, mask);
      return flags;
    },
    encode(given, json) {
      if (!isMap(given)) throw expected("an object of flags", given);
      const { _value, ...flags } = isMap(given.flags) ? { _value: given._value, ...given.flags } : given;
      const initial = wholeOf(_value, json);
      let [set, cleared] = [0n, 0n];
      for (const [name, on] of Object.entries(flags)) {
        const mask = masks.get(name);
        if (mask === undefined) throw invalidValue(`there is no flag ${quote(name)}`);
        if (on !== undefined && typeof on !== "boolean") throw expected(`true or false for the flag "${name}"`, on);
        if (on === true) set |= mask;
        if (on === false && isSet(initial, mask)) cleared |= mask;
      }
      const whole = (initial & ~cleared) | set;
      return signedBits && whole >> BigInt(signedBits) === 0n ? BigInt.asIntN(Number(signedBits), whole) : whole;
    },
    show: (flags) => [...masks.keys()].filter((name) => (flags as Fields)[name]).join(" | ") || "none",
  });
  return {
    ...node,
    write(output, given, scope) {
      if (!scope || given !== scope.value) return node.write(output, given, scope);
      // An anonymous member is handed its whole record, whose other fields are no misspelt flags.
      const own = Object.fromEntries(["_value", ...masks.keys()].map((name) => [name, scope.value[name]]));
      return { ...scope.value, ...(node.write(output, own, scope) as Fields) };
    },
  };
}

function wholeOf(value: unknown, json: boolean): bigint {
  const decimal = json && typeof value === "string" && /^-?\d{1,40}$/.test(value);
  if (decimal || typeof value === "bigint" || Number.isSafeInteger(value)) return BigInt(value as string | number);
  if (value === undefined) return 0n;
  throw expected("a whole number for _value", value);
}
