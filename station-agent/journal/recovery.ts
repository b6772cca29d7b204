import fs from "node:fs";
import { finishedEvent, following, lostStationEvents } from "../../core/run/endings.ts";
import type { EventBody, RunEvent } from "../../core/run/events.ts";
import { fold, reduceInPlace } from "../../core/run/reducer.ts";
import type { RunState } from "../../core/run/state.ts";
import type { JournalContents } from "./journal-file.ts";

export interface FoldedJournal {
  /** Always finished. */
  state: RunState;
  /** The events that it took to finish it. Empty if the engine did. */
  added: RunEvent[];
}

/**
 * Folds a journal, and closes it if its engine died. The same bytes always give the same records.
 * A verdict that the engine wrote stands, unless it is a PASS that the readable lines no longer bear out.
 */
export function foldJournal({ events, damagedLines }: JournalContents): FoldedJournal {
  const state = fold(events);
  const added: RunEvent[] = [];
  const add = (body: EventBody): void => {
    const event = following(state, body);
    reduceInPlace(state, event);
    added.push(event);
  };
  const finished = state.status === "finished";
  if (finished && (damagedLines === 0 || state.slots.every((slot) => slot.verdict?.outcome !== "PASS"))) {
    return { state, added };
  }
  if (finished) add({ type: "station_error", message: `${damagedLines} line(s) of this run's journal are damaged.` });
  else for (const body of lostStationEvents(state)) add(body);
  add(finishedEvent(state));
  return { state, added };
}

/** Appends what `foldJournal` added. A torn line gets its line break, and stays as it is. */
export async function appendEnding(file: string, { torn }: JournalContents, added: readonly RunEvent[]): Promise<void> {
  const handle = await fs.promises.open(file, "a");
  try {
    await handle.appendFile(`${torn ? "\n" : ""}${added.map((event) => `${JSON.stringify(event)}\n`).join("")}`);
    await handle.datasync();
  } finally {
    await handle.close();
  }
}
