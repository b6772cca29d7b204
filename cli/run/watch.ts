import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { JiglineError } from "../../core/errors/error.ts";
import { findProcedureFile, loadProcedure } from "../../procedure/load.ts";
import { sourceRevision } from "../../procedure/source-revision.ts";
import { LastingScreen } from "../../station-agent/screen/lasting-screen.ts";
import type { CommandIo } from "../command.ts";
import type { RunInput, RunOutput } from "./input.ts";
import { runProcedure } from "./run-procedure.ts";

/** Looking, unlike `fs.watch`, sees editors that save by renaming, and folders on a network share. */
const LOOK_EVERY_MS = 250;

/** The signal aborts at the next save, or when `stop` does. */
async function untilSaved(file: string, stop: AbortSignal): Promise<AbortSignal> {
  const named = await loadProcedure(file).then(
    ({ files }) => files,
    () => [file],
  );
  const revision = (): Promise<string> => sourceRevision(path.dirname(file), named);
  const first = await revision();
  const saved = new AbortController();
  void (async () => {
    while (!stop.aborted && (await revision()) === first) await sleep(LOOK_EVERY_MS);
    saved.abort("a change to the procedure");
  })();
  return AbortSignal.any([stop, saved.signal]);
}

/** Runs the procedure again at each save, until stopped. A save in mid-run aborts that run, whose teardown comes first. */
export async function watchProcedure(input: RunInput, io: CommandIo): Promise<RunOutput> {
  if (io.surface === "mcp") {
    throw new JiglineError("invalid_argument", "A watch never ends, so it is no tool call.", {
      argument: "watch",
      constraint: "false",
      suggestion: "Call run again after each change.",
    });
  }
  const file = path.resolve(findProcedureFile(input.path));
  const screen = new LastingScreen();
  try {
    for (;;) {
      const signal = await untilSaved(file, io.signal);
      const output = await runProcedure({ ...input, ui: input.ui ?? "browser" }, { ...io, signal }, screen);
      screen.report(output.error);
      if (!signal.aborted) {
        io.say("Watching. Save a file to run again, or press Ctrl+C to stop.");
        await once(signal, "abort");
      }
      if (io.signal.aborted) return output;
    }
  } finally {
    await screen.close();
  }
}
