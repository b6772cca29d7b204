import { setTimeout as sleep } from "node:timers/promises";
import { JiglineError } from "../../core/errors/error.ts";
import { recordsOf } from "../../core/run/build-record.ts";
import type { RunEvent } from "../../core/run/events.ts";
import { fold, reduceInPlace } from "../../core/run/reducer.ts";
import { emptyState } from "../../core/run/state.ts";
import { findJournalFile } from "../../station-agent/journal/find-journal.ts";
import { readJournalFile } from "../../station-agent/journal/journal-file.ts";
import { foldJournal, isBeingWritten } from "../../station-agent/journal/recovery.ts";
import type { CommandIo } from "../command.ts";
import type { ReplayInput, ReplayOutput } from "../commands/replay.ts";
import { RecordFile } from "./record-file.ts";

/** Nobody wants to sit through a soak, or an operator's lunch, a second time. */
const LONGEST_WAIT_MS = 2000;
const SHORTEST_WAIT_MS = 10;

async function play(events: readonly RunEvent[], speed: number, io: CommandIo, show: (event: RunEvent) => void) {
  let shownMs = 0;
  for (const event of events) {
    const waitMs = speed > 0 ? Math.min((event.at_ms - shownMs) / speed, LONGEST_WAIT_MS) : 0;
    if (waitMs >= SHORTEST_WAIT_MS) {
      shownMs = event.at_ms;
      await sleep(waitMs, undefined, { signal: io.signal }).catch(() => {
        throw new JiglineError("cancelled", "The replay was stopped.");
      });
    }
    show(event);
  }
}

async function playInTerminal(events: readonly RunEvent[], input: ReplayInput, io: CommandIo): Promise<void> {
  const { openTerminalView } = await import("../../station-agent/terminal/terminal-view.ts");
  const view = openTerminalView({ input: process.stdin, output: process.stdout, plain: input.no_tui });
  const state = emptyState();
  await play(events, input.speed ?? (process.stdout.isTTY ? 1 : 0), io, (event) => {
    reduceInPlace(state, event);
    view.show(state, [event]);
  }).finally(view.close);
}

/** It never changes the journal. One whose engine died is shown with the ending that recovery gives it. */
export async function replayJournal(input: ReplayInput, io: CommandIo): Promise<ReplayOutput> {
  const file = await findJournalFile(io.dataFolder, input.journal);
  const recordFile = input.record ? new RecordFile(input.record) : undefined;
  const contents = await readJournalFile(file);
  if (contents.events[0]?.type !== "run_started") {
    throw new JiglineError("invalid_journal", `${file} does not begin as a Jigline journal does.`, {
      position: { file, line: 1 },
      suggestion: "Journals are in station/journal in the data folder. For a record, use jigline report.",
    });
  }
  const { state, added } = isBeingWritten(contents)
    ? { state: fold(contents.events), added: [] }
    : foldJournal(contents);
  const events = [...contents.events, ...added];
  if (io.surface === "terminal") await playInTerminal(events, input, io);
  else await play(events, input.speed ?? 0, io, (event) => io.emit(event));
  const records = recordsOf(state);
  recordFile?.add(records);
  recordFile?.close();
  return { journal: file, outcome: state.outcome, recovered: added.length > 0, records };
}
