import { definitionError, Fault } from "./fault.ts";
import { ANONYMOUS, type Fields, type Scope } from "./node.ts";

export type Lookup = (scope: Scope | undefined) => unknown;

/**
 * Finds another field by a path: `count`, `header/count`, `../count`, or `/count` from the outermost record.
 * A name that its record lacks is looked for further out, which is how an anonymous record sees its host's fields.
 */
export function reference(path: string): Lookup {
  const fromRoot = path.startsWith("/");
  const steps = path.split("/").filter((step) => step !== "" && step !== ".");
  const levels = steps.findIndex((step) => step !== "..");
  const [name, ...inner] = levels < 0 ? [] : steps.slice(levels);
  if (name === undefined || inner.includes("..")) throw definitionError(`"${path}" is not a path to a field.`);
  return (from) => {
    let scope = from;
    for (let level = 0; level < levels; level++) scope = scope?.up;
    while (fromRoot && scope?.up) scope = scope.up;
    let value = scope?.value[name];
    if (value === undefined) value = lookOutward(scope, name, fromRoot);
    for (const step of inner) value = (value as Fields | undefined)?.[step];
    return value;
  };
}

/** A name that no record can have is a fault, since a switch on it would quietly take its default every time. */
function lookOutward(from: Scope | undefined, name: string, mayBeVariable: boolean): unknown {
  let possible = mayBeVariable;
  for (let scope = from; scope; scope = scope.up) {
    if (scope.value[name] !== undefined || scope.declared.has(name)) return scope.value[name];
    possible ||= scope.declared.has(ANONYMOUS);
  }
  if (possible) return undefined;
  throw new Fault("invalid_protocol", `it refers to "${name}", and there is no such field`);
}
