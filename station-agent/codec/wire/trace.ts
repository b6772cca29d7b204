import type { PathStep } from "./fault.ts";
import type { Node, Scope } from "./node.ts";
import type { Reader } from "./reader.ts";

/** One field as it was met. Offsets are in bits for a bit type, else in bytes. */
export interface Span {
  /** Absent for the message itself, and for an anonymous member. */
  step: PathStep | undefined;
  parent: Span | undefined;
  node: Node;
  start: number;
  /** Absent where decoding failed inside the field. */
  end: number | undefined;
  lowBitFirst: boolean;
  value: unknown;
}

export function pathOf(span: Span | undefined): PathStep[] {
  const path: PathStep[] = [];
  for (let at = span; at; at = at.parent) if (at.step !== undefined) path.unshift(at.step);
  return path;
}

const offsetOf = (node: Node, input: Reader): number => (node.bits === undefined ? input.position : input.bit);

/** Notes where each field lies, in the order in which they begin. */
export class Trace {
  readonly spans: Span[] = [];
  /** The innermost field that has begun and not ended. */
  current: Span | undefined;
  private readonly keep: number;

  /** At least the last `keep` spans are kept. */
  constructor(keep = Number.POSITIVE_INFINITY) {
    this.keep = keep;
  }

  read(step: PathStep | undefined, node: Node, input: Reader, scope: Scope | undefined): unknown {
    const { lowBitFirst } = input;
    const start = offsetOf(node, input);
    const span: Span = { step, parent: this.current, node, start, end: undefined, lowBitFirst, value: undefined };
    if (this.spans.push(span) > this.keep * 2) this.spans.splice(0, this.keep);
    this.current = span;
    span.value = node.read(input, scope);
    span.end = offsetOf(node, input);
    this.current = span.parent;
    return span.value;
  }

  /** The current field has turned out to be of this type. */
  chose(node: Node): void {
    if (this.current) this.current.node = node;
  }
}
