/** Values as JSON. What JSON lacks becomes `{"$": tag, "v": …}`. python/jigline/_packing.py is the other half. */
import type { Packed } from "./protocol.ts";

const MAX_DEPTH = 100;
/** From this length, a list of fractions is quicker to carry as doubles than as digits. */
const PACKED_LIST_LENGTH = 64;

/** By numpy's names for the types. All are little-endian. */
const ARRAY_TYPES = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
};
type ArrayType = keyof typeof ARRAY_TYPES;
export type NumericArray = InstanceType<(typeof ARRAY_TYPES)[ArrayType]>;

type Tagged =
  | { $: "float" | "int" | "bytes" | "floats"; v: string }
  | { $: "array"; v: string; type: ArrayType; shape?: number[] }
  | { $: "map"; v: object }
  | { $: "undefined" };

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isNumericArray(value: unknown): value is NumericArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

export function pack(value: unknown): Packed {
  return packAt(value, 0) as Packed;
}

function packAt(value: unknown, depth: number): unknown {
  switch (typeof value) {
    case "string":
    case "boolean":
      return value;
    case "number":
      return Number.isFinite(value) ? value : { $: "float", v: String(value) };
    case "bigint":
      return { $: "int", v: String(value) };
    case "undefined":
      return { $: "undefined" };
    case "object":
      if (depth > MAX_DEPTH) throw new TypeError(`The value contains itself, or nests deeper than ${MAX_DEPTH}.`);
      return value && packObject(value, depth + 1);
    default:
      throw new TypeError(
        `A ${typeof value} is not a value that can be recorded or sent. Is a call or an await missing?`,
      );
  }
}

/** A plain object that is its own packed form, as nearly every message is. */
function isFlat(value: object): boolean {
  if (!isPlainObject(value) || "$" in value) return false;
  for (const key in value) {
    const item = value[key];
    if (typeof item !== "string" && typeof item !== "boolean" && !Number.isFinite(item)) return false;
  }
  return true;
}

function packObject(value: object, depth: number): unknown {
  if (Array.isArray(value)) return packList(value, depth);
  if (isFlat(value)) return value;
  if (ArrayBuffer.isView(value)) return packView(value);
  if (value instanceof ArrayBuffer) return packView(new Uint8Array(value));
  if (value instanceof Promise) throw new TypeError("A promise is not a value that can be recorded or sent. Await it.");
  if (value instanceof Set) return packList([...value], depth);
  if (value instanceof Map) return packObject(Object.fromEntries(value), depth);
  if (value instanceof Error) return { name: value.name, message: value.message };
  if ("toJSON" in value && typeof value.toJSON === "function") return packAt(value.toJSON(), depth);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const map = Object.fromEntries(entries.map(([key, item]) => [key, packAt(item, depth)]));
  return "$" in map ? { $: "map", v: map } : map;
}

function packList(list: unknown[], depth: number): unknown {
  const items = Array.from(list);
  const numeric = items.length >= PACKED_LIST_LENGTH && items.every((item) => typeof item === "number");
  if (!numeric) return items.map((item) => packAt(item, depth));
  return items.every(Number.isSafeInteger) ? items : { $: "floats", v: base64(new Float64Array(items)) };
}

function packView(view: ArrayBufferView): Tagged {
  const type = (Object.keys(ARRAY_TYPES) as ArrayType[]).find((name) => view instanceof ARRAY_TYPES[name]);
  return type && type !== "u1" ? { $: "array", type, v: base64(view) } : { $: "bytes", v: base64(view) };
}

function base64(view: ArrayBufferView): string {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("base64");
}

export function unpack(packed: unknown): unknown {
  if (typeof packed !== "object" || packed === null) return packed;
  if (Array.isArray(packed)) return packed.map(unpack);
  return "$" in packed ? unpackTagged(packed as Tagged) : unpackMap(packed);
}

function unpackMap(map: object): unknown {
  if (isFlat(map)) return map;
  return Object.fromEntries(Object.entries(map).map(([key, item]) => [key, unpack(item)]));
}

function unpackTagged(tagged: Tagged): unknown {
  switch (tagged.$) {
    case "float":
      return Number(tagged.v);
    case "int":
      return BigInt(tagged.v);
    case "bytes":
      return Buffer.from(tagged.v, "base64");
    case "floats":
      return Array.from(numericArray("f8", tagged.v) as Float64Array);
    case "array":
      return reshape(numericArray(tagged.type, tagged.v), tagged.shape ?? []);
    case "map":
      return unpackMap(tagged.v);
    case "undefined":
      return undefined;
  }
}

function numericArray(type: ArrayType, text: string): NumericArray {
  // The copy aligns the numbers: a small Buffer starts anywhere in Node's shared pool.
  return new ARRAY_TYPES[type](new Uint8Array(Buffer.from(text, "base64")).buffer);
}

/** An array of several dimensions becomes lists of its rows. */
function reshape(flat: NumericArray, [rows = 0, ...inner]: number[]): unknown {
  if (inner.length === 0) return flat;
  const size = flat.length / rows;
  return Array.from({ length: rows }, (_, row) => reshape(flat.subarray(row * size, (row + 1) * size), inner));
}
