import { z } from "zod";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import { isMap } from "../../../core/format/json.ts";
import { Codec } from "../codec.ts";
import { lazyNode } from "../wire/conditional.ts";
import { definitionError, Fault } from "../wire/fault.ts";
import { type Node, wholeBytes } from "../wire/node.ts";
import { COMPOSITES, type Resolver } from "./composites.ts";
import { customNode, isTypeFunctions, type TypeFunctions, type TypeHost } from "./custom-type.ts";
import { getFieldInfo, hasParameters, parseArguments, substituted } from "./definitions.ts";
import { PRIMITIVES } from "./primitives.ts";

/** Before a name, it means the built-in type even where a protocol has replaced it. */
export const BUILT_IN = "built-in:";
export const BUILT_IN_NAMES = [...PRIMITIVES.keys(), ...COMPOSITES.keys()];

const DEEPEST_TYPE = 200;
/** Parameterised types can multiply, so that a small file describes more than memory holds. */
const MOST_NODES_A_TYPE = 200_000;
/** Custom types may make new arguments for every message. */
const MOST_CACHED = 50_000;

/** A protocol's named types, and the nodes that are made of them. */
export class TypeRegistry implements Resolver {
  readonly definitions = new Map<string, unknown>();
  readonly variables = new Map<string, unknown>();
  private readonly host: TypeHost;
  private readonly named = new Map<string, Node>();
  private readonly parameterised = new Map<string, Node>();
  /** The types that are being built, so that one that contains itself is noticed. */
  private readonly building = new Set<string>();
  private readonly trail: string[] = [];
  private built = 0;

  constructor(host: TypeHost) {
    this.host = host;
  }

  define(name: string, definition: unknown): void {
    if (definition === "native" && (this.definitions.has(name) || BUILT_IN_NAMES.includes(name))) return;
    if (isTypeFunctions(definition)) requireFunctions(name, definition);
    this.definitions.set(name, definition);
    this.named.clear();
    this.parameterised.clear();
  }

  /** Builds the type, unless it is a pattern that only its arguments complete. */
  check(name: string): void {
    const definition = this.definitions.get(name);
    if (definition === undefined || isTypeFunctions(definition)) return;
    if (!this.takesArguments(name)) this.build(name);
  }

  variable(name: string): unknown {
    return this.variables.get(name);
  }

  build(definition: unknown, field?: string): Node {
    const known = typeof definition === "string" && this.named.get(definition);
    if (known) return known;
    if (this.trail.length === 0) this.built = 0;
    const own = typeof definition === "string" && this.definitions.has(definition);
    this.trail.push([field, own ? definition : undefined].filter(Boolean).join(" > "));
    try {
      if (this.trail.length > DEEPEST_TYPE) throw definitionError(`Types are nested beyond ${DEEPEST_TYPE} levels.`);
      if (++this.built > MOST_NODES_A_TYPE) throw definitionError(`It has more than ${MOST_NODES_A_TYPE} parts.`);
      const { type, typeArgs } = getFieldInfo(definition);
      return this.instance(type, typeArgs);
    } catch (error) {
      throw this.placed(error);
    } finally {
      this.trail.pop();
    }
  }

  private takesArguments(name: string, seen = new Set<string>()): boolean {
    const definition = this.definitions.get(name);
    if (definition === undefined) return COMPOSITES.has(name.replace(BUILT_IN, "")) && !name.endsWith("cstring");
    if (definition instanceof Codec || isTypeFunctions(definition) || seen.has(name)) return false;
    return typeof definition === "string" ? this.takesArguments(definition, seen.add(name)) : hasParameters(definition);
  }

  private instance(type: string, typeArgs: unknown): Node {
    if (typeArgs !== undefined && !this.definitions.has(type) && this.trail.length > 1)
      return this.builtIn(type, typeArgs);
    const cache = typeArgs === undefined ? this.named : this.parameterised;
    const key = typeArgs === undefined ? type : keyOf(type, typeArgs);
    const cached = cache.get(key);
    if (cached) return cached;
    if (this.building.has(key)) return lazyNode(type, () => this.build({ type, typeArgs }));
    this.building.add(key);
    try {
      const node = this.definitions.has(type) ? this.defined(type, typeArgs) : this.builtIn(type, typeArgs);
      if (cache.size >= MOST_CACHED) cache.clear();
      cache.set(key, node);
      return node;
    } finally {
      this.building.delete(key);
    }
  }

  private defined(name: string, typeArgs: unknown): Node {
    const definition = this.definitions.get(name);
    if (definition === "native") return unimplemented(name);
    if (definition instanceof Codec) return wholeBytes(definition.node);
    if (isTypeFunctions(definition)) {
      checkAgainstSchema(name, typeArgs, definition[3]);
      return customNode(name, definition, typeArgs, this.host);
    }
    const target = getFieldInfo(definition);
    if (target.type === name) return this.builtIn(name, withArguments(target.typeArgs, typeArgs));
    return this.build([target.type, withArguments(target.typeArgs, typeArgs)]);
  }

  private builtIn(type: string, typeArgs: unknown): Node {
    const name = type.replace(BUILT_IN, "");
    const node = PRIMITIVES.get(name) ?? COMPOSITES.get(name)?.(typeArgs, this);
    if (node) return node;
    const defined = [...this.definitions.keys()].slice(0, 20).join(", ");
    const suggestion = `Use a built-in type such as u8 or container${defined && `, or one of ${defined}`}.`;
    throw definitionError(`There is no type "${name}" (missing data type).`, suggestion);
  }

  /** Says where in the protocol a fault is, once, at the innermost place. */
  private placed(error: unknown): unknown {
    const place = this.trail.filter(Boolean).slice(0, 12).join(" > ");
    if (!isJiglineError(error, "invalid_protocol") || error.argument !== undefined || place === "") return error;
    return new JiglineError(error.code, `In ${place}: ${error.message}`, {
      argument: place,
      suggestion: error.suggestion,
    });
  }
}

function keyOf(type: string, typeArgs: unknown): string {
  // Walked first for its limit on nesting, which JSON.stringify lacks.
  hasParameters(typeArgs);
  const key = JSON.stringify([type, typeArgs], (_, value) => (typeof value === "bigint" ? `${value}n` : value));
  if (key.length > MOST_NODES_A_TYPE * 10) throw definitionError(`The arguments of "${type}" grow without bound.`);
  return key;
}

/** A plain alias hands on the arguments of its use; a pattern takes them into its `$name` places. */
function withArguments(pattern: unknown, given: unknown): unknown {
  if (pattern === undefined) return given;
  return substituted(pattern, (name) => (isMap(given) && Object.hasOwn(given, name) ? given[name] : undefined));
}

function requireFunctions(name: string, [, write, sizeOf]: TypeFunctions): void {
  if (typeof write === "function" && (typeof sizeOf === "function" || typeof sizeOf === "number")) return;
  throw definitionError(`The type "${name}" needs [read, write, sizeOf].`, "sizeOf is a function or a number.");
}

function checkAgainstSchema(name: string, typeArgs: unknown, schema: object | undefined): void {
  // A schema that refers to ProtoDef's own ones cannot be checked alone.
  if (!schema || JSON.stringify(schema).includes('"$ref"')) return;
  const rule = z.fromJSONSchema(schema as z.core.JSONSchema.JSONSchema, { defaultTarget: "draft-4" });
  parseArguments(name, rule, typeArgs === undefined ? name : [name, typeArgs]);
}

/** A protocol may declare many native types of which a program needs few, so this is a fault only when used. */
function unimplemented(name: string): Node {
  function refuse(): never {
    throw new Fault("invalid_protocol", `the type "${name}" is declared native, and addType() has not supplied it`);
  }
  return { label: name, read: refuse, write: refuse };
}
