import { float32Node, float64Node } from "../wire/floats.ts";
import { BOOLEAN, bigIntegerNode, checkedInteger, type Endian, integerNode } from "../wire/integers.ts";
import { mappedNode } from "../wire/mapped.ts";
import type { Node } from "../wire/node.ts";
import { bigVarintNode, varintNode } from "../wire/varints.ts";

const INT32_MIN = -(2 ** 31);
const UINT32_MAX = 2 ** 32 - 1;

/** Also takes `[high 32 bits, low 32 bits]`, the form in which ProtoDef's own library holds them. */
function int64Node(signed: boolean, endian: Endian): Node {
  const node = bigIntegerNode(8, signed, endian);
  const half = (value: unknown): bigint => BigInt(checkedInteger(value, INT32_MIN, UINT32_MAX) >>> 0);
  return {
    ...node,
    write(output, value, scope) {
      if (!Array.isArray(value) || value.length !== 2) return node.write(output, value, scope);
      const bits = (half(value[0]) << 32n) | half(value[1]);
      const joined = signed ? BigInt.asIntN(64, bits) : bits;
      node.write(output, joined, scope);
      return joined;
    },
  };
}

function numbersOf(endian: Endian): [string, Node][] {
  const prefix = endian === "little" ? "l" : "";
  const integers = [false, true].flatMap((signed) =>
    [1, 2, 3, 4, 8].map((size): [string, Node] => [
      `${prefix}${signed ? "i" : "u"}${size * 8}`,
      size === 8 ? int64Node(signed, endian) : integerNode(size, signed, endian),
    ]),
  );
  return [...integers, [`${prefix}f32`, float32Node(endian)], [`${prefix}f64`, float64Node(endian)]];
}

const form = (bits: number, zigzag: boolean) => ({ bits, zigzag, endian: "little" as const });

/** ProtoDef's varint is 32 bits of either sign, and decodes as signed. */
const VARINT = mappedNode(varintNode(form(32, false)), {
  decode: (raw) => (raw as number) | 0,
  encode: (value) => checkedInteger(value, INT32_MIN, UINT32_MAX) >>> 0,
});

/** Takes any value, because an anonymous switch hands it the whole record. */
const VOID: Node = { label: "void", size: 0, read() {}, write() {} };

const NODES: [string, Node][] = [
  ...numbersOf("big"),
  ...numbersOf("little"),
  ["varint", VARINT],
  ["varint64", bigVarintNode(form(64, false))],
  ["varint128", bigVarintNode(form(128, false))],
  ["zigzag32", varintNode(form(32, true))],
  ["zigzag64", bigVarintNode(form(64, true))],
  ["bool", BOOLEAN],
  ["void", VOID],
];

/** The types that take no arguments. */
export const PRIMITIVES = new Map(NODES.map(([label, node]) => [label, { ...node, label }]));
