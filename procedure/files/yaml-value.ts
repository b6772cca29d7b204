/** From YAML nodes to plain values, within the size limits and with the spelling of scalars kept. */
import { type Alias, isAlias, isMap, isScalar, isSeq, type Node, type Pair, type Scalar } from "yaml";
import type { ErrorCode } from "../../core/errors/codes.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";
import { spelled } from "../../core/format/spelling.ts";

export interface SyntaxProblem {
  code: ErrorCode;
  offset: number;
  message: string;
  suggestion?: string;
}

export class TooComplex extends Error implements SyntaxProblem {
  readonly code = "too_large";

  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export const TOO_DEEP = `Lists and maps are nested more than ${SIZE_LIMITS.nesting} deep, which is the limit.`;

function scalarValue({ value, source = "", type }: Scalar): unknown {
  if (typeof value === "string" || value === null) return value;
  if (typeof value !== "number" && typeof value !== "boolean") return source;
  if (type !== "PLAIN" || source === String(value)) return value;
  if (typeof value === "boolean" || /^[+-]?\.(inf|nan)$/i.test(source)) return spelled(source, value);
  // A serial number such as 000123 or 12E345 would not survive as a number.
  const isCode = /^0\d+$/.test(source) || (/^(-?\d+|0x.*)$/.test(source) && !Number.isSafeInteger(value));
  if (!Number.isFinite(value)) return source;
  return isCode ? spelled(source, source, value) : spelled(source, value);
}

export const keyText = (key: unknown): string | undefined =>
  isScalar(key) ? (key.source ?? String(key.value)) : undefined;

export const isMergeKey = (key: unknown) => isScalar(key) && key.type === "PLAIN" && key.source === "<<";

export class ValueReader {
  readonly problems: SyntaxProblem[] = [];
  readonly targets = new Map<Alias, Node>();
  private readonly anchors = new Map<string, { node: Node; value: unknown; size: number; height: number }>();
  private size = 0;
  private deepest = 0;

  read(node: unknown, depth = 0): unknown {
    if (isAlias(node)) return this.alias(node, depth);
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null;
    const [sizeBefore, deepestBefore] = [this.size, this.deepest];
    this.deepest = 0;
    this.grow(node, 1, depth);
    const value = isScalar(node)
      ? scalarValue(node)
      : isSeq(node)
        ? node.items.map((item) => this.read(item, depth + 1))
        : this.map(node.items, depth + 1);
    // Set only now, so that an alias within its own anchor is unknown and cannot loop.
    if (node.anchor)
      this.anchors.set(node.anchor, { node, value, size: this.size - sizeBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return value;
  }

  private grow(node: Node, values: number, depth: number): void {
    const offset = node.range?.[0] ?? 0;
    this.size += values;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > SIZE_LIMITS.nesting) throw new TooComplex(offset, TOO_DEEP);
    if (this.size > SIZE_LIMITS.values) {
      throw new TooComplex(
        offset,
        `With its aliases expanded, the file has more than ${SIZE_LIMITS.values} values, which is the limit.`,
      );
    }
  }

  private refuse(node: unknown, message: string, suggestion?: string): void {
    this.problems.push({ code: "invalid_file", offset: (node as Node | null)?.range?.[0] ?? 0, message, suggestion });
  }

  private alias(alias: Alias, depth: number): unknown {
    const anchor = this.anchors.get(alias.source);
    if (!anchor) {
      this.refuse(
        alias,
        `The alias *${alias.source} has no complete anchor &${alias.source} before it.`,
        "If it is text, put it in quotes.",
      );
      return null;
    }
    if (this.targets.set(alias, anchor.node).size > SIZE_LIMITS.aliases) {
      throw new TooComplex(
        alias.range?.[0] ?? 0,
        `The file uses more than ${SIZE_LIMITS.aliases} aliases, which is the limit.`,
      );
    }
    this.grow(alias, anchor.size, depth + anchor.height);
    return anchor.value;
  }

  private map(pairs: Pair[], depth: number): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    const merged: unknown[] = [];
    for (const { key: keyNode, value: valueNode } of pairs) {
      const key = keyText(keyNode);
      const value = this.read(valueNode, depth);
      if (isMergeKey(keyNode)) {
        for (const source of [value].flat()) {
          if (typeof source === "object" && source && !Array.isArray(source)) merged.unshift(source);
          else this.refuse(keyNode, '"<<" merges maps only.');
        }
      } else if (key === undefined)
        this.refuse(keyNode, "A key must be plain text.", 'Put a template in quotes: "{column}".');
      else if (key === "__proto__") this.refuse(keyNode, '"__proto__" cannot be a key.');
      else if (Object.hasOwn(map, key))
        this.refuse(keyNode, `The key "${key}" is given twice.`, "Remove one, or start a new list item with -.");
      else map[key] = value;
    }
    return merged.length > 0
      ? Object.fromEntries([...merged, map].flatMap((source) => Object.entries(source as object)))
      : map;
  }
}
