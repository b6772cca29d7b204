import type { Entry } from "../../core/format/procedure.ts";
import { combine, type Ending } from "./next-action.ts";

/** Starts each entry as soon as those in its `after` have ended, in list order among the ready. `run` never rejects. */
export function schedule(entries: readonly Entry[], run: (entry: Entry) => Promise<Ending>): Promise<Ending> {
  const dependants = new Map<string, Entry[]>(entries.map((entry) => [entry.key, []]));
  const awaited = new Map<Entry, number>();
  for (const entry of entries) {
    const before = entry.after.flatMap((key) => (dependants.has(key) ? key : []));
    for (const key of before) dependants.get(key)?.push(entry);
    awaited.set(entry, before.length);
  }
  return new Promise((resolve) => {
    let ending: Ending = {};
    let running = 0;
    const start = (entry: Entry): void => {
      running++;
      void run(entry).then((result) => {
        ending = combine(ending, result);
        for (const next of dependants.get(entry.key) ?? []) {
          const left = (awaited.get(next) ?? 0) - 1;
          awaited.set(next, left);
          if (left === 0) start(next);
        }
        if (--running === 0) resolve(ending);
      });
    };
    for (const entry of entries) if (awaited.get(entry) === 0) start(entry);
    if (running === 0) resolve(ending);
  });
}
