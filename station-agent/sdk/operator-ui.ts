import { unpack } from "../workers/packing.ts";
import type { Question } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";
import { currentSignal } from "./scope.ts";

/** `ui`: a write shows a value. Reading an input gives a promise of the operator's answer. */
export function createUi(link: EngineLink, inputs: readonly string[]): Record<string, unknown> {
  const ask = async (question: Question): Promise<unknown> => unpack(await link.ask(question, currentSignal()));
  const members = Object.assign(Object.create(null) as Record<string, unknown>, {
    set: (key: string, fields: Record<string, unknown>) => link.report({ type: "ui_fields", key, fields }),
    ask: (components: unknown) => ask({ op: "ask", components: [components].flat() }),
  });
  const shown = new Map<string, unknown>();
  return new Proxy(members, {
    get(_, key) {
      if (typeof key === "symbol" || key === "then" || key === "toJSON") return undefined;
      if (inputs.includes(key)) return ask({ op: "input", key });
      if (key in members) return members[key];
      if (shown.has(key)) return shown.get(key);
      const known = inputs.length > 0 ? `Its inputs are ${inputs.join(", ")}.` : "It has no inputs.";
      throw new ReferenceError(`ui.${key} is not an input of this phase, and has not been set. ${known}`);
    },
    set(_, key: string, value) {
      link.report({ type: "ui_value", key, value });
      shown.set(key, value);
      return true;
    },
  });
}
