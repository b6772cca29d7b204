/**
 * Orders nodes so that each comes after those that it needs, and finds the circles that prevent it. It keeps its own
 * stack, since a chain of ten thousand phases would overflow the call stack.
 */
export function sortByNeeds<Node>(
  nodes: Iterable<Node>,
  needs: (node: Node) => Iterable<Node>,
): { order: Node[]; cycles: Node[][] } {
  const order: Node[] = [];
  const cycles: Node[][] = [];
  const states = new Map<Node, "open" | "in a cycle" | "done">();
  const stack: { node: Node; rest: Iterator<Node> }[] = [];
  const visit = (node: Node) => {
    if (states.get(node) === "open") {
      states.set(node, "in a cycle");
      cycles.push(stack.slice(stack.findIndex((frame) => frame.node === node)).map((frame) => frame.node));
    } else if (!states.has(node)) {
      states.set(node, "open");
      stack.push({ node, rest: needs(node)[Symbol.iterator]() });
    }
  };
  for (const start of nodes) {
    visit(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.next();
      if (!next.done) {
        visit(next.value);
        continue;
      }
      states.set(top.node, "done");
      order.push(top.node);
      stack.pop();
    }
  }
  return { order, cycles };
}

const MOST_SHOWN = 8;

/** `a → b → a` */
export function cycleText(keys: string[]): string {
  return [...keys.slice(0, MOST_SHOWN), ...(keys.length > MOST_SHOWN ? ["…"] : []), keys[0]].join(" → ");
}
