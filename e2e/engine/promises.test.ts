import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { recordsOf } from "../../core/run/build-record.ts";
import type { RunEvent } from "../../core/run/events.ts";
import { reduce } from "../../core/run/reducer.ts";
import { emptyState } from "../../core/run/state.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { openEngine } from "../../station-agent/engine/engine.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { startWorkers } from "../../station-agent/workers/start-workers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { CODE, PLUGS, randomProcedure, type Script } from "./random-procedure.ts";

const SEED = Number(process.env.JIGLINE_SEED ?? 20_260_101);
const ROUNDS = Number(process.env.JIGLINE_ROUNDS ?? 80);

type Scripts = Record<string, Script>;

/** What each phase said that it did, in the last attempt of each of its runs. */
function lastDeeds(events: RunEvent[]): Map<string, string[]> {
  const deeds = new Map<string, string[]>();
  const round = new Map<string, number>();
  for (const event of events) {
    if (event.type === "phase_started") round.set(event.phase_key, event.repeat_index ?? 0);
    if (event.type !== "phase_log" || event.level !== "INFO") continue;
    const said = deeds.get(event.phase_key) ?? [];
    said[round.get(event.phase_key) ?? 0] = event.message;
    deeds.set(event.phase_key, said);
  }
  return deeds;
}

/** Worked out from what the code did, with none of the engine's outcomes. */
function isEarned(scripts: Scripts, events: RunEvent[]): boolean {
  const deeds = lastDeeds(events);
  const planned = Object.entries(scripts).filter(([, script]) => !script.isOmitted);
  const allFine = planned.every(
    ([key, { runs }]) => deeds.get(key)?.filter((deed) => /^(good|skip)$/.test(deed)).length === runs,
  );
  const isTested = planned.some(([key]) => /^m\d(_p\d)*$/.test(key) && deeds.get(key)?.includes("good"));
  return allFine && isTested && !events.some((event) => event.type === "abort_requested");
}

function missedTeardown(scripts: Scripts, events: RunEvent[]): string[] {
  const started = events.flatMap((event) => (event.type === "phase_started" ? event.phase_key : []));
  const isOwed = ({ owedBy, isOmitted }: Script) =>
    !isOmitted && owedBy !== undefined && (owedBy === "" || started.some((key) => key.startsWith(owedBy)));
  return Object.keys(scripts).filter((key) => isOwed(scripts[key] as Script) && !started.includes(key));
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || Object.isFrozen(value)) return value;
  for (const part of Object.values(Object.freeze(value))) deepFreeze(part);
  return value;
}

test("random procedures with random faults keep every promise", { timeout: 600_000 }, async () => {
  const folder = scratchFolder({ "code.ts": CODE });
  const journal = new Journal(folder);
  const targets = [{ language: "typescript", file: "code.ts" }] as const;
  const workers = await startWorkers({ folder, targets, plugKeys: PLUGS });
  // One set of processes serves all rounds, so that whatever a round leaves behind reaches the next.
  const lent = async () => Object.assign(Object.create(workers), { close: async () => {} });
  const outcomes = new Set<unknown>();

  const property = fc.asyncProperty(randomProcedure, async ({ procedure: written, scripts, abortAt }) => {
    fs.writeFileSync(path.join(folder, "procedure.yaml"), JSON.stringify(written));
    const { procedure } = await loadProcedure(folder);
    const engine = await openEngine({ procedure, folder, journal }, lent);
    const events: RunEvent[] = [];
    let viewed = emptyState();
    engine.subscribe((batch, execution) => {
      events.push(...batch);
      viewed = deepFreeze(reduce(viewed, structuredClone(batch)));
      if (batch.some((event) => event.seq === abortAt)) execution.abort();
    });
    // A phase that is cut short between `enter` and `leave` would look like an overlap to the next.
    const deeds = Object.values(scripts).flatMap((script) => script.deeds);
    const watch = abortAt === undefined && !deeds.includes("hang");
    const parameters = JSON.parse(JSON.stringify({ ...scripts, watch }));
    const state = await (await engine.start({ upload: false, missingIdentity: "unknown", parameters })).finished;
    await engine.close();

    expect(events.map((event) => event.seq)).toEqual([...events.keys()]);
    expect(viewed).toEqual(state);
    expect((await journal.read(state.execution_id))?.state).toEqual(JSON.parse(JSON.stringify(state)));
    expect(events.filter((event) => event.type === "phase_log" && event.message === "overlap")).toEqual([]);
    expect(JSON.stringify(events)).not.toMatch(/could not be run|Jigline itself/);
    for (const { slot_key, outcome } of recordsOf(state)) {
      const own = events.filter((event) => (event.slot_id ?? slot_key) === slot_key);
      const lostPlug = deeds.includes("kill_plug");
      if (outcome === "PASS") expect(isEarned(scripts, own)).toBe(true);
      else if (!lostPlug && !deeds.includes("hang") && !JSON.stringify(written).includes('"then"')) {
        expect(isEarned(scripts, own)).toBe(false);
      }
      expect(missedTeardown(scripts, own)).toEqual([]);
      const statuses = new Map(
        own.flatMap((event) => (event.type === "plug_status" ? [[event.plug_key, event.status]] : [])),
      );
      expect([...statuses.values()]).not.toContain("open");
      outcomes.add(outcome);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: ROUNDS, endOnFailure: true }).finally(() => workers.close());
  expect([...outcomes].sort()).toEqual(["ABORTED", "ERROR", "FAIL", "PASS", "TIMEOUT"]);
});
