import type { z } from "zod";
import { arrayNode } from "../wire/array.ts";
import { bigBitFieldNode, bitFieldNode, packedNode } from "../wire/bits.ts";
import { bytesNode } from "../wire/bytes.ts";
import { countNode } from "../wire/computed.ts";
import { meaningsOf, optionNode, type Switch, switchNode } from "../wire/conditional.ts";
import { definitionError } from "../wire/fault.ts";
import { bigIntegerNode, integerNode, SAFE_BITS } from "../wire/integers.ts";
import { fixedLength, type Length, lookedUpLength, OPEN_LENGTH, prefixedLength } from "../wire/lengths.ts";
import { enumNode, flagsNode } from "../wire/mapped.ts";
import { type Node, requireWhole } from "../wire/node.ts";
import { recordNode } from "../wire/record.ts";
import { type Lookup, reference } from "../wire/reference.ts";
import { encodingNamed, textNode, zeroTerminatedNode } from "../wire/text.ts";
import { ARGUMENTS, parseArguments } from "./definitions.ts";

/** What a composite needs of the protocol that it is in. */
export interface Resolver {
  /** `field` is named in any fault of the definition. */
  build(definition: unknown, field?: string): Node;
  variable(name: string): unknown;
}

type Arguments = { [Name in keyof typeof ARGUMENTS]: z.output<(typeof ARGUMENTS)[Name]> };
export type Composite = (typeArgs: unknown, resolver: Resolver) => Node;

function composite<Name extends keyof Arguments>(
  name: Name,
  make: (typeArgs: Arguments[Name], resolver: Resolver) => Node,
): [string, Composite] {
  return [name, (given, resolver) => make(parseArguments(name, ARGUMENTS[name], given) as Arguments[Name], resolver)];
}

/** `/name` is a field of the outermost container or, failing that, a variable. */
function lookupOf(path: string, resolver: Resolver): Lookup {
  const field = reference(path);
  return path.startsWith("/") ? (scope) => field(scope) ?? resolver.variable(path.slice(1)) : field;
}

function lengthOf({ count, countType, rest }: Arguments["buffer"], resolver: Resolver): Length {
  if ([count, countType, rest || undefined].filter((given) => given !== undefined).length !== 1) {
    throw definitionError('A length needs either "count" or "countType" (or, for a buffer, "rest").');
  }
  if (rest) return OPEN_LENGTH;
  if (count === undefined) return prefixedLength(resolver.build(countType));
  return typeof count === "number" ? fixedLength(count) : lookedUpLength(lookupOf(count, resolver), `"${count}"`);
}

function container(fields: Arguments["container"], resolver: Resolver): Node {
  const members = fields.map(({ name, anon, type }, index) => {
    if (!anon && name === undefined) throw definitionError(`Field ${index + 1} has neither a "name" nor "anon": true.`);
    return { name: anon ? undefined : name, node: resolver.build(type, name) };
  });
  return recordNode("container", members);
}

function bitfield(fields: Arguments["bitfield"]): Node {
  const members = fields.map(({ name, size, signed }) => ({
    name,
    node: size > SAFE_BITS ? bigBitFieldNode(size, signed) : bitFieldNode(size, signed),
  }));
  const bits = fields.reduce((sum, { size }) => sum + size, 0);
  return packedNode(recordNode("bitfield", members), bits, "big");
}

function bitflags({ type, flags, shift }: Arguments["bitflags"], resolver: Resolver): Node {
  function bitAt(position: number): bigint {
    requireWhole("The position of a flag", position, 0, 127);
    return 1n << BigInt(position);
  }
  const masks: [string, bigint][] = Array.isArray(flags)
    ? flags.map((name, position) => [name, bitAt(position)])
    : Object.entries(flags).map(([name, value]) => [name, shift ? bitAt(Number(value)) : BigInt(value)]);
  return flagsNode(resolver.build(type), new Map(masks));
}

function mapper({ type, mappings }: Arguments["mapper"], resolver: Resolver): Node {
  const raw = resolver.build(type);
  const isText = raw.label === "string" || raw.label === "cstring";
  const names = Object.entries(mappings).map(([key, name]) => {
    const meanings = meaningsOf(key);
    return { name, meanings, raw: isText ? key : (meanings[1] ?? key) };
  });
  return enumNode(raw, names, false);
}

function switchOf({ compareTo, compareToValue, fields, default: otherwise }: Arguments["switch"], resolver: Resolver) {
  if (compareTo === undefined && compareToValue === undefined) {
    throw definitionError('A switch needs "compareTo" or "compareToValue".');
  }
  const all: Switch["cases"] = Object.entries(fields).map(([key, type]) => [key, resolver.build(type)]);
  const byField = compareToValue === undefined && compareTo !== undefined;
  return switchNode({
    selector: byField ? lookupOf(compareTo, resolver) : () => compareToValue,
    source: byField ? `"${compareTo}"` : "compareToValue",
    cases: all.filter(([key]) => !key.startsWith("/")),
    variableCases: all
      .filter(([key]) => key.startsWith("/"))
      .map(([key, node]) => [() => requireVariable(key.slice(1), resolver), node]),
    otherwise: otherwise === undefined ? undefined : resolver.build(otherwise),
  });
}

function requireVariable(name: string, resolver: Resolver): unknown {
  const value = resolver.variable(name);
  if (value === undefined) throw definitionError(`the variable "${name}" has not been set`);
  return value;
}

/** The types that take arguments. */
export const COMPOSITES = new Map<string, Composite>([
  composite("int", ({ size, signed }) => (size > 6 ? bigIntegerNode : integerNode)(size, signed, "big")),
  composite("cstring", (given) => zeroTerminatedNode(encodingNamed(given?.encoding))),
  composite("pstring", (given, resolver) => textNode(lengthOf(given, resolver), encodingNamed(given.encoding))),
  composite("buffer", (given, resolver) => bytesNode(lengthOf(given, resolver))),
  composite("array", (given, resolver) => arrayNode(resolver.build(given.type), lengthOf(given, resolver))),
  composite("count", ({ type, countFor }, resolver) => countNode(resolver.build(type), countFor)),
  composite("container", container),
  composite("bitfield", bitfield),
  composite("bitflags", bitflags),
  composite("mapper", mapper),
  composite("switch", switchOf),
  ["option", (type, resolver) => optionNode(resolver.build(type))],
]);
