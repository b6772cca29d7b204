import { definitionError } from "./fault.ts";
import type { Fields, Scope } from "./node.ts";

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
    while (value === undefined && scope && !scope.declared.has(name)) {
      scope = scope.up;
      value = scope?.value[name];
    }
    for (const step of inner) value = (value as Fields | undefined)?.[step];
    return value;
  };
}
