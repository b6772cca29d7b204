import type { Node } from "./node.ts";

/*
 * A loop over a record's fields calls every type from one place, so V8 can inline none of them. This module writes
 * the loop out once for each record, which is several times quicker.
 *
 * The source is made of this file's text and field indexes alone. Names, and all else that a protocol holds, reach
 * the function as arguments, so nothing that a user wrote is ever parsed as code.
 */

interface Member {
  name: string | undefined;
  node: Node;
}

/** Wider records gain nothing, as V8 does not optimise a function of their length. */
const MOST_MEMBERS = 256;

/** V8 pools what it has learnt about functions of equal source, so each gets a number. */
let serial = 0;
let listener: ((source: string) => void) | undefined;

/** Hands `onSource` all the source that is generated while `work` runs. */
export function watchingSource<Result>(onSource: (source: string) => void, work: () => Result): Result {
  listener = onSource;
  try {
    return work();
  } finally {
    listener = undefined;
  }
}

function readLine({ name, node }: Member, index: number): string {
  const call = `read${index}(input, scope)`;
  if (name === undefined) return `at = ${index}; merge(value, ${call});`;
  return node.valueless ? `at = ${index}; ${call};` : `at = ${index}; value[name${index}] = ${call};`;
}

function writeLine({ name }: Member, index: number): string {
  const given = name === undefined ? "scope.value" : `value[name${index}]`;
  const call = `written = write${index}(output, ${given}, scope);`;
  return `at = ${index}; ${call} if (written !== undefined) note(scope, name${index}, written);`;
}

function sourceOf(members: Member[]): string {
  const constants = members.map(
    (_, n) => `const { name: name${n}, node: { read: read${n}, write: write${n} } } = members[${n}];`,
  );
  return `"use strict"; // record ${serial++}
const { readInSteps, writeInSteps, scopeOf, merge, note, within, isMap } = steps;
${constants.join("\n")}
// Makes plain objects, but with room for all their fields from the start.
function Value() {}
Value.prototype = Object.prototype;
return {
  read(input, up) {
    if (input.trace !== undefined || input.suspended !== undefined) return readInSteps(input, up);
    input.spend(1);
    const value = new Value();
    const scope = scopeOf(value, up, input.position);
    let at = 0;
    try {
      ${members.map(readLine).join("\n      ")}
    } catch (error) {
      throw within(members[at].name, error, "invalid_bytes");
    }
    return value;
  },
  write(output, value, up) {
    if (output.survey !== undefined || !isMap(value)) return writeInSteps(output, value, up);
    const scope = scopeOf(value, up, output.position);
    let at = 0;
    let written;
    try {
      ${members.map(writeLine).join("\n      ")}
    } catch (error) {
      throw within(members[at].name, error, "invalid_value");
    }
    return scope.value === value ? undefined : scope.value;
  },
};`;
}

/** Undefined where the plain loop has to do, as under `--disallow-code-generation-from-strings`. */
export function unroll(members: Member[], steps: object): Pick<Node, "read" | "write"> | undefined {
  if (members.length > MOST_MEMBERS) return undefined;
  const source = sourceOf(members);
  listener?.(source);
  try {
    return new Function("members", "steps", source)(members, steps);
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
