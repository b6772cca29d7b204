import { expected, invalidBytes, within } from "./fault.ts";
import type { Length } from "./lengths.ts";
import { type Node, type Scope, wholeBytes } from "./node.ts";
import type { Reader } from "./reader.ts";

export function arrayNode(item: Node, length: Length): Node {
  const { fixed, open } = length;
  if (fixed === undefined) wholeBytes(item);
  const { read, write } = item;

  function readItems(input: Reader, scope: Scope | undefined): unknown[] {
    const count = length.read(input, scope);
    const start = input.position;
    const progress = input.suspended && input.resume(readItems);
    if (!progress && !open) input.spend(count);
    const items = (progress?.partial ?? []) as unknown[];
    let position = start;
    try {
      while (open ? input.position < input.end : items.length < count) {
        position = input.position;
        items.push(input.trace ? input.trace.read(items.length, item, input, scope) : read(input, scope));
        if (open) requireAdvance(input, position);
      }
    } catch (error) {
      input.suspended?.push({ owner: readItems, start, position, index: items.length, partial: items });
      throw within(items.length, error, "invalid_bytes");
    }
    return items;
  }

  return {
    label: "array",
    size: fixed !== undefined && item.size !== undefined ? fixed * item.size : undefined,
    bits: fixed !== undefined && item.bits !== undefined ? fixed * item.bits : undefined,
    read: readItems,
    write(output, items, scope) {
      if (!Array.isArray(items)) throw expected("an array", items);
      length.write(output, items.length, "item", scope);
      let index = 0;
      try {
        for (; index < items.length; index++) {
          output.survey?.path.push(index);
          write(output, items[index], scope);
          output.survey?.path.pop();
        }
      } catch (error) {
        throw within(index, error, "invalid_value");
      }
      if (open) output.close();
    },
  };
}

function requireAdvance(input: Reader, from: number): void {
  if (input.position === from) throw invalidBytes("an item takes no bytes, so the array would never reach the end");
  input.spend(1);
}
