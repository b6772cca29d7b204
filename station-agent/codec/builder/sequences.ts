import { type AnyCodec, Codec, type Infer, type InferInput } from "../codec.ts";
import { arrayNode } from "../wire/array.ts";
import { bytesNode } from "../wire/bytes.ts";
import { definitionError } from "../wire/fault.ts";
import { fixedLength, type Length, lookedUpLength, OPEN_LENGTH, prefixedLength } from "../wire/lengths.ts";
import type { Fields } from "../wire/node.ts";
import { reference } from "../wire/reference.ts";
import { regionNode, trailingNode } from "../wire/region.ts";
import { encodingNamed, paddedTextNode, textNode, zeroTerminatedNode } from "../wire/text.ts";

/** As a length: up to the end of the input, or of the enclosing field of known length. */
export const toEnd: unique symbol = Symbol.for("jigline.codec.toEnd");

/** A fixed number, the path of an earlier field, the codec of a prefix, a function of the earlier fields, or `toEnd`. */
export type LengthRule = number | string | AnyCodec | ((fields: Fields) => number) | typeof toEnd;

function lengthFrom(rule: LengthRule): Length {
  if (rule === toEnd) return OPEN_LENGTH;
  if (typeof rule === "number") return fixedLength(rule);
  if (typeof rule === "string") return lookedUpLength(reference(rule), `"${rule}"`);
  if (typeof rule === "function") return lookedUpLength((scope) => rule(scope?.value ?? {}), "the computed length");
  if (!rule?.node) throw definitionError("A length is missing.", "Give a number, a field's name, a codec or toEnd.");
  return prefixedLength(rule.node);
}

/** The length counts items. */
export function array<Item extends AnyCodec>(item: Item, length: LengthRule) {
  return new Codec<Infer<Item>[], readonly InferInput<Item>[]>(arrayNode(item.node, lengthFrom(length)));
}

export function bytes(length: LengthRule): Codec<Buffer, Uint8Array | readonly number[]> {
  return new Codec(bytesNode(lengthFrom(length)));
}

export interface StringOptions {
  /** Default `utf8`. */
  encoding?: BufferEncoding;
  /** With a fixed length: the character that fills a shorter string, and that decoding strips from the end. */
  pad?: string;
}

/** The length counts bytes. */
export function string(length: LengthRule, { encoding, pad }: StringOptions = {}): Codec<string> {
  const rule = lengthFrom(length);
  if (pad === undefined) return new Codec(textNode(rule, encodingNamed(encoding)));
  if (rule.fixed === undefined) throw definitionError("Only a string of fixed length can be padded.");
  return new Codec(paddedTextNode(rule.fixed, pad, encodingNamed(encoding)));
}

/** Text that ends at a zero. */
export function cstring({ encoding }: Pick<StringOptions, "encoding"> = {}): Codec<string> {
  return new Codec(zeroTerminatedNode(encodingNamed(encoding)));
}

/** Content that fills exactly `length` bytes. `toEnd` and `trailing` inside it stop where it does. */
export function sized<Content extends AnyCodec>(length: LengthRule, content: Content) {
  return new Codec<Infer<Content>, InferInput<Content>>(regionNode(lengthFrom(length), content.node));
}

/** A field that is there only if bytes are left. Once one is left out, no bytes may follow. */
export function trailing<Content extends AnyCodec>(content: Content) {
  return new Codec<Infer<Content> | undefined, InferInput<Content> | undefined>(trailingNode(content.node));
}
