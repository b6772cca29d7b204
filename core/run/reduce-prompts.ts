import type { Edit } from "./draft.ts";
import type { RunEvent } from "./events.ts";
import type { RunState } from "./state.ts";

export function reducePrompts(state: RunState, event: RunEvent, edit: Edit): void {
  if (!("request_id" in event)) return;
  if (event.type === "ui_request") {
    const { type: _type, seq: _seq, at_ms, ...request } = event;
    edit(state, "prompts").push({ ...request, opened_ms: at_ms, values: {}, errors: [] });
    return;
  }
  const index = state.prompts.findIndex((prompt) => prompt.request_id === event.request_id);
  if (index < 0) return;
  const prompts = edit(state, "prompts");
  const prompt = edit(prompts, index);
  switch (event.type) {
    case "ui_update":
      prompt.values = { ...prompt.values, [event.key]: event.value };
      break;
    case "ui_changed":
      prompt.components = prompt.components.map((old) => (old.key === event.component.key ? event.component : old));
      break;
    case "ui_answered":
      prompt.answers = event.values;
      prompt.errors = [];
      break;
    case "ui_error": {
      if (event.reason === "invalid_state") break;
      // The refusals of one answer share one time.
      const earlier = prompt.refused_ms === event.at_ms ? prompt.errors : [];
      prompt.errors = [...earlier, { field: event.field, reason: event.reason, message: event.message }];
      prompt.refused_ms = event.at_ms;
      break;
    }
    case "ui_closed":
      prompts.splice(index, 1);
      break;
  }
}
