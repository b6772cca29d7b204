import { definitionError } from "./fault.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export type Fields = Record<string, unknown>;

/** The key in `declared` of a record whose fields are not all known beforehand, as it has an anonymous member. */
export const ANONYMOUS = "";

/** The record that is being read or written, through which a field refers to others. */
export interface Scope {
  /** In decoding, the fields so far. In encoding, the caller's value with what has been computed for it. */
  value: Fields;
  up: Scope | undefined;
  /** The offset of the record's first byte. */
  start: number;
  declared: ReadonlyMap<string, Node | undefined>;
  /** The offsets of the fields at which checksums begin. */
  marks: Map<string, number> | undefined;
}

export type Read = (input: Reader, scope: Scope | undefined) => unknown;

/** Returns the value that was written where that is not the one given, so that later fields can refer to it. */
export type Write = (output: Writer, value: unknown, scope: Scope | undefined) => unknown;

/** One type. ProtoDef JSON and the builder both make trees of these, and nothing else touches bytes. */
export interface Node {
  /** The type's name in a dump. */
  label: string;
  read: Read;
  write: Write;
  /** Bytes, where every value takes the same number. */
  size?: number;
  /** Set for a type that lives in a bit struct. */
  bits?: number;
  /** The width of a signed integer, whose top bit as a flag makes it negative. */
  signedBits?: number;
  /** The value in a dump. */
  show?: (value: unknown) => string;
  /** Left out of a decoded record. */
  valueless?: boolean;
  /** Left out of dumps. */
  hidden?: boolean;
  /** Worked out in encoding: a length, count or checksum. */
  computed?: boolean;
  /** For a length field: the later field whose bytes it counts, and what it counts besides. */
  measures?: { field: string; adjust: number };
  /** For a checksum: the earlier field at which its range begins. */
  coversFrom?: string;
}

export interface Limits {
  /** The bytes of one message. */
  maxBytes: number;
  /** The array items and records of one decoded message. */
  maxItems: number;
  /** How often a recursive type may contain itself. */
  maxDepth: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = { maxBytes: 16 * 1024 * 1024, maxItems: 4_000_000, maxDepth: 200 };

export function limitsOf(chosen: Partial<Limits>, base: Limits = DEFAULT_LIMITS): Limits {
  const { maxBytes = base.maxBytes, maxItems = base.maxItems, maxDepth = base.maxDepth } = chosen;
  const limits = { maxBytes, maxItems, maxDepth };
  for (const [name, limit] of Object.entries(limits)) requireWhole(name, limit, 1);
  return limits;
}

export function requireWhole(name: string, value: number, min: number, max = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw definitionError(`${name} must be a whole number ${range}, not ${value}.`);
}

export function wholeBytes(node: Node): Node {
  if (node.bits === undefined) return node;
  throw definitionError(`${node.label} is a bit type, and is used among bytes.`, "Put it in a bitStruct().");
}
