import { expect, test } from "vitest";
import type { RecordPhase } from "../../core/run/record.ts";
import { attemptsOf } from "./attempts.ts";
import { cycleTimeOf } from "./cycle-time.ts";

const at = (ms: number) => new Date(ms).toISOString();

function phase(name: string, start: number, end: number, more: Partial<RecordPhase> = {}): RecordPhase {
  return { name, outcome: "PASS", started_at: at(start), ended_at: at(end), ...more };
}

test("every moment of a run is counted once, even where phases overlap", () => {
  const call = { plug_key: "dmm", method: "read", start_ms: 50, duration_ms: 100 };
  const phases = [
    phase("Flash", 0, 200, { outcome: "FAIL", plug_calls: [call] }),
    phase("Flash", 300, 500, { retry_count: 1, plug_calls: [call] }),
    phase("Inspect", 400, 900, { answers: { ok: true } }),
  ];
  const cycle = cycleTimeOf(attemptsOf({ phases, started_at: at(0) }), 1000);
  expect(cycle).toEqual({ retries: 200, plugs: 100, prompts: 450, phases: 50, between: 200 });
});

test("a phase whose clock ran past the end of its run gives no negative time", () => {
  const cycle = cycleTimeOf(attemptsOf({ phases: [phase("Soak", -500, 5000)], started_at: at(0) }), 1000);
  expect(cycle).toMatchObject({ phases: 1000, between: 0 });
});
