import { expected, Fault, type FaultCode, quote } from "./fault.ts";
import { type Node, type Scope, wholeBytes } from "./node.ts";
import type { Lookup } from "./reference.ts";

/** The values that a key of a JSON object can stand for: "1" and "0x01" also mean 1 and 1n, and "true" means true. */
export function meaningsOf(key: string): unknown[] {
  if (key === "true" || key === "false") return [key, key === "true"];
  if (/^(-?\d+|0x[0-9a-f]+|0b[01]+)$/i.test(key)) {
    return Number.isSafeInteger(Number(key)) ? [key, Number(key), BigInt(key)] : [key, BigInt(key)];
  }
  return key === String(Number(key)) ? [key, Number(key)] : [key];
}

/** A type that is picked for each message. `code` is the fault to give where none fits. */
export function selectedNode(label: string, select: (scope: Scope | undefined, code: FaultCode) => Node): Node {
  return {
    label,
    read(input, scope) {
      const node = select(scope, "invalid_bytes");
      input.trace?.chose(node);
      return node.read(input, scope);
    },
    write: (output, value, scope) => select(scope, "invalid_value").write(output, value, scope),
  };
}

export interface Switch {
  selector: Lookup;
  /** Names the selector in errors. */
  source: string;
  cases: [key: string, node: Node][];
  /** Cases whose key can change between messages. They are tried first. */
  variableCases?: [key: () => unknown, node: Node][];
  otherwise?: Node | undefined;
}

export function switchNode({ selector, source, cases, variableCases = [], otherwise }: Switch): Node {
  const table = new Map(cases.flatMap(([key, node]) => meaningsOf(key).map((each) => [each, wholeBytes(node)])));
  if (otherwise) wholeBytes(otherwise);
  return selectedNode("switch", (scope, code) => {
    const key = selector(scope);
    for (const [variable, node] of variableCases) if (String(variable()) === String(key)) return node;
    const node = table.get(key) ?? otherwise;
    if (node) return node;
    const known = cases.slice(0, 12).map(([each]) => each);
    throw new Fault(code, `${source} is ${quote(key)}, which has no case (the cases include ${known.join(", ")})`);
  });
}

/** A byte that says whether the content follows. */
export function optionNode(content: Node): Node {
  const { read, write } = wholeBytes(content);
  return {
    label: `optional ${content.label}`,
    show: content.show,
    read: (input, scope) => (input.bytes[input.take(1)] === 0 ? undefined : read(input, scope)),
    write(output, value, scope) {
      const absent = value === undefined || value === null;
      output.byte(absent ? 0 : 1);
      return absent ? undefined : write(output, value, scope);
    },
  };
}

/** A type that is resolved when it is first used, so that it can contain itself. */
export function lazyNode(label: string, resolve: () => Node): Node {
  let resolved: Node | undefined;
  function enter(cursor: { depth: number; limits: { maxDepth: number } }): Node {
    const { maxDepth } = cursor.limits;
    if (++cursor.depth > maxDepth) throw new Fault("too_large", `it is nested beyond the limit of ${maxDepth} levels`);
    resolved ??= wholeBytes(resolve());
    return resolved;
  }
  return {
    label,
    read(input, scope) {
      const node = enter(input);
      input.trace?.chose(node);
      const value = node.read(input, scope);
      input.depth--;
      return value;
    },
    write(output, value, scope) {
      const written = enter(output).write(output, value, scope);
      output.depth--;
      return written;
    },
  };
}

/** Takes no bytes, and refuses any value rather than drop it. */
export function emptyNode(label: string, decoded: null | undefined): Node {
  return {
    label,
    size: 0,
    read: () => decoded,
    write(_output, value) {
      if (value !== undefined && value !== null) throw expected("no value", value);
    },
  };
}
