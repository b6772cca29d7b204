import fs from "node:fs";
import { finishedEvent, following, lostStationEvents } from "../../core/run/endings.ts";
import type { EventBody, RunEvent } from "../../core/run/events.ts";
import { fold, reduceInPlace } from "../../core/run/reducer.ts";
import type { RunState } from "../../core/run/state.ts";
import type { JournalContents } from "./journal-file.ts";
import { isAnotherLiveProcess } from "./writer-process.ts";

/** Another process, still alive, has not finished it. */
export function isBeingWritten({ header, events }: JournalContents): boolean {
  return events.at(-1)?.type !== "run_finished" && header?.writer !== undefined && isAnotherLiveProcess(header.writer);
}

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
  const doubtful = damagedLines > 0 ? state.slots.filter((slot) => slot.verdict?.outcome === "PASS") : [];
  if (state.status === "finished" && doubtful.length === 0) return { state, added };
  if (state.status !== "finished") for (const body of lostStationEvents(state)) add(body);
  const message = `${damagedLines} line(s) of this run's journal are damaged.`;
  for (const slot of doubtful) add({ type: "station_error", slot_id: slot.key, message });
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
