/** Runs procedures through the real engine, loader, workers and journal, in this process. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished } from "vitest";
import type { Language } from "../../core/format/procedure.ts";
import { recordsOf } from "../../core/run/build-record.ts";
import type { EventOf, RunEvent } from "../../core/run/events.ts";
import { runRecordSchema } from "../../core/run/record.ts";
import { loadProcedure } from "../../procedure/load.ts";
import type { EngineOptions, Execution, StartOptions } from "../../station-agent/engine/contract.ts";
import { openEngine } from "../../station-agent/engine/engine.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { TEST_PYTHON } from "../support/peer-list.ts";
import { type Files, scratchFolder } from "../support/scratch.ts";
import { PYTHON, TYPESCRIPT } from "./library.ts";

export interface Scene {
  /** Further functions, added to the library. */
  typescript?: string;
  python?: string;
  files?: Files;
  engine?: Partial<EngineOptions>;
}

export interface Direction {
  start?: Partial<StartOptions>;
  on?(event: RunEvent, execution: Execution, note: (line: string) => void): unknown;
}

export function procedureFolder(language: Language, yaml: string, scene: Scene = {}): string {
  const file = language === "python" ? "lib.py" : "lib.ts";
  return scratchFolder({
    "procedure.yaml": `name: Test\n${yaml.replace(/@(\w+)/g, `${language}: "${file}:$1"`)}`,
    "lib.ts": TYPESCRIPT + (scene.typescript ?? ""),
    "lib.py": PYTHON + (scene.python ?? ""),
    ...scene.files,
  });
}

export function traceIn(folder: string): string[] {
  const file = path.join(folder, "trace.log");
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8").trim().split("\n") : [];
}

export async function openBench(language: Language, yaml: string, scene: Scene = {}) {
  const folder = procedureFolder(language, yaml, scene);
  const { procedure } = await loadProcedure(folder);
  const journal = new Journal(path.join(folder, "data"));
  const engine = await openEngine({ procedure, folder, journal, python: TEST_PYTHON, ...scene.engine });
  onTestFinished(async () => void (await engine.close()));
  const note = (line: string) => fs.appendFileSync(path.join(folder, "trace.log"), `${line}\n`);

  async function run({ start, on }: Direction = {}) {
    const events: RunEvent[] = [];
    const execution = await engine.start({ upload: false, missingIdentity: "unknown", ...start });
    const unsubscribe = engine.subscribe((batch, source) => {
      for (const event of source === execution ? batch : []) {
        events.push(event);
        on?.(event, execution, note);
      }
    });
    const state = await execution.finished;
    unsubscribe();
    const records = recordsOf(state);
    // Every run that any test makes also has to keep these two promises.
    for (const record of records) expect(runRecordSchema.safeParse(record).error).toBeUndefined();
    const stored = await journal.read(execution.id);
    if (!stored?.recovered) expect(stored?.state).toEqual(JSON.parse(JSON.stringify(state)));
    const phases = records[0]?.phases ?? [];
    return {
      state,
      events,
      records,
      phases,
      journal,
      folder,
      record: records[0],
      outcome: state.outcome,
      trace: traceIn(folder),
      /** Such as `a FAIL` or `b SKIP not_run`, for the first slot. */
      story: phases.map(({ key, outcome, ending }) => [key, outcome, ending].filter(Boolean).join(" ")),
      bySlot: Object.fromEntries(records.map((record) => [record.slot_key, record.outcome])),
      measurement: (name: string) =>
        phases.flatMap((phase) => phase.measurements).findLast((each) => each.name === name),
      eventsOf: <Type extends RunEvent["type"]>(type: Type) =>
        events.filter((event) => event.type === type) as EventOf<Type>[],
    };
  }
  return { engine, journal, folder, note, run, trace: () => traceIn(folder) };
}

export async function runOnce(language: Language, yaml: string, options: Scene & Direction = {}) {
  return (await openBench(language, yaml, options)).run(options);
}

export type Run = (yaml: string, options?: Scene & Direction) => ReturnType<typeof runOnce>;

export function inBothLanguages(define: (run: Run, language: Language) => void): void {
  describe.each(["typescript", "python"] as const)("%s", (language) => {
    define((yaml, options) => runOnce(language, yaml, options), language);
  });
}

export function isWaiting(event: RunEvent): boolean {
  return event.type === "phase_log" && event.message === "waiting";
}

export const abortWhenWaiting: Direction["on"] = (event, execution) => isWaiting(event) && execution.abort();

export function answering(values: Record<string, unknown>): Direction["on"] {
  return (event, execution) => event.type === "ui_request" && execution.answer(event.request_id, values);
}

export const PSU = "{name: PSU, @Probe, config: {label: psu}}";
