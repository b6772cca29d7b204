import { isDeepStrictEqual } from "node:util";
import { Codec } from "../codec.ts";
import { bytesNode } from "../wire/bytes.ts";
import { inRadix } from "../wire/computed.ts";
import { emptyNode } from "../wire/conditional.ts";
import { spacedHex } from "../wire/dump.ts";
import { expected, invalidBytes, quote } from "../wire/fault.ts";
import { fixedLength } from "../wire/lengths.ts";
import { type Node, requireWhole } from "../wire/node.ts";
import { bitField } from "./bit-fields.ts";

export interface PaddingOptions {
  /** Refuse, in decoding, padding that has another value. Default false. */
  strict?: boolean;
}

function fixedNode(
  codec: Pick<Codec<unknown, never>, "node" | "parse" | "encode">,
  value: unknown,
  strict: boolean,
): Node {
  const { node } = codec;
  // As decoding gives it, so that 1 and 1n, or an array and a Buffer, compare equal.
  const decoded = codec.parse(codec.encode(value as never));
  const matches = (other: unknown): boolean => other === decoded || isDeepStrictEqual(other, decoded);
  const show = (each: unknown): string => (each instanceof Uint8Array ? spacedHex(each) : (node.show ?? quote)(each));
  return {
    ...node,
    read(input, scope) {
      const found = node.read(input, scope);
      if (strict && !matches(found)) throw invalidBytes(`expected ${show(decoded)} but found ${show(found)}`);
      return found;
    },
    write(output, given, scope) {
      const asJson = output.json && given === (decoded instanceof Buffer ? decoded.toString("hex") : String(decoded));
      if (given !== undefined && given !== value && !matches(given) && !asJson) throw expected(show(decoded), given);
      node.write(output, value, scope);
      return decoded;
    },
  };
}

/** Always this value. It may be left out in encoding; any other is refused both ways. */
export function constant<Value, Input, const Fixed extends Input>(codec: Codec<Value, Input>, value: Fixed) {
  type Decoded = Fixed extends Value ? Fixed : Value;
  return new Codec<Decoded, Decoded | undefined>(fixedNode(codec, value, true));
}

function paddingOf(node: Node): Codec<undefined> {
  const read: Node["read"] = (input, scope) => void node.read(input, scope);
  return new Codec({ ...node, label: "padding", valueless: true, read });
}

/** `length` bytes of `value`. They are no part of the decoded record. */
export function padding(length = 1, { value = 0, strict = false }: PaddingOptions & { value?: number } = {}) {
  requireWhole("A padding byte", value, 0, 255);
  const filler = new Codec<Buffer>(bytesNode(fixedLength(length)));
  return paddingOf(fixedNode(filler, Buffer.alloc(length, value), strict));
}

/** Unused bits of a `bitStruct`. */
export function paddingBits(bits = 1, { value = 0, strict = false }: PaddingOptions & { value?: number } = {}) {
  const field = bitField(bits);
  const shown = new Codec<number>({ ...field.node, show: (each) => inRadix(each, 2, bits) });
  return paddingOf(fixedNode(shown, value, strict));
}

/** No bytes. It decodes as `null`, and has a row in dumps. */
export const nullValue = new Codec<null, null | undefined>(emptyNode("null", null));

/** No bytes, no key in its record, and no row in dumps. */
export const nothing = new Codec<undefined>({ ...emptyNode("nothing", undefined), valueless: true, hidden: true });
