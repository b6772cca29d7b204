import { isMap } from "../../../core/format/json.ts";
import type { Fields } from "../wire/node.ts";
import { reference } from "../wire/reference.ts";
import { scopeOf, type TypeFunctions, type TypeHost } from "./custom-type.ts";
import { getFieldInfo } from "./definitions.ts";
import { PRIMITIVES } from "./primitives.ts";
import { ProtoDef } from "./protodef.ts";
import { BUILT_IN, BUILT_IN_NAMES } from "./registry.ts";

/** What a custom type's `read` throws where the buffer ends too soon. */
export class PartialReadError extends Error {
  override readonly name = "PartialReadError";
  readonly partialReadError = true;

  /** So that `instanceof` also knows the engine's own "needs more bytes". */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return isMap(error) && error.partialReadError === true;
  }
}

function addErrorField(error: unknown, field: string | number): never {
  if (isMap(error)) error.field = error.field ? `${field}.${error.field}` : field;
  throw error;
}

function tryCatch<Result, Fallback>(attempt: () => Result, recover: (error: unknown) => Fallback): Result | Fallback {
  try {
    return attempt();
  } catch (error) {
    return recover(error);
  }
}

/** For writing custom types. The names are ProtoDef's. */
export const utils = {
  getField: (path: string, context: Fields): unknown => reference(path)(scopeOf({ "..": undefined, ...context })),
  getFieldInfo,
  addErrorField,
  tryCatch,
  tryDoc: <Result>(attempt: () => Result, field: string | number): Result =>
    tryCatch(attempt, (error) => addErrorField(error, field)),
  PartialReadError,
};

const PLAIN = new ProtoDef();

function functionsOf(name: string): TypeFunctions {
  const type = `${BUILT_IN}${name}`;
  // Called as `types.u8[0](…)`, `this` is the array of functions.
  const hostOf = (self: TypeHost): TypeHost => (self instanceof ProtoDef ? self : PLAIN);
  return [
    function read(buffer, offset, typeArgs, context) {
      return hostOf(this).read(buffer, offset, { type, typeArgs }, context);
    },
    function write(value, buffer, offset, typeArgs, context) {
      return hostOf(this).write(value, buffer, offset, { type, typeArgs }, context);
    },
    PRIMITIVES.get(name)?.size ??
      function sizeOf(value, typeArgs, context) {
        return hostOf(this).sizeOf(value, { type, typeArgs }, context);
      },
  ];
}

/** `[read, write, sizeOf]` of each built-in type. */
export const types: Record<string, TypeFunctions> = Object.fromEntries(
  BUILT_IN_NAMES.map((name) => [name, functionsOf(name)]),
);
