import { expect, test } from "vitest";
import { inBothLanguages, isWaiting, openBench, PSU, runOnce } from "./bench.ts";

const SLOTS = "slots: [{name: Left}, {name: Right}]";

inBothLanguages((run) => {
  test("stages run in order, shared phases once, and a failure stays in its slot", async () => {
    const { trace, bySlot, records } = await run(`execution: {${SLOTS}, strategy: slot_first}
setup: [{name: Own setup, @ok}, {name: Shared setup, @ok, scope: execution}]
main: [{name: A, @fails_left}, {name: B, @ok}]
teardown: [{name: Shared teardown, @ok, scope: execution}, {name: Own teardown, @ok}]`);
    expect(trace).toEqual([
      "shared_setup",
      "own_setup",
      "own_teardown",
      "own_setup",
      "b",
      "own_teardown",
      "shared_teardown",
    ]);
    expect(bySlot).toEqual({ left: "FAIL", right: "PASS" });
    expect(records.map((record) => record.phases.length)).toEqual([6, 6]);
    expect(new Set(records.map((record) => record.id)).size).toBe(2);
  });
});

test("a failed shared setup skips every slot's main, and all teardown runs", async () => {
  const { trace, bySlot } = await runOnce(
    "typescript",
    `execution: {${SLOTS}}
setup: [{name: S, @fail, scope: execution}]
main: [{name: A, @ok}]
teardown: [{name: T, @ok}, {name: U, @ok, scope: execution}]`,
  );
  expect([bySlot, trace]).toEqual([{ left: "FAIL", right: "FAIL" }, ["t", "t", "u"]]);
});

test("aborting one slot leaves the other to pass", async () => {
  const { bySlot, outcome } = await runOnce("typescript", `execution: {${SLOTS}}\nmain: [{name: A, @released}]`, {
    on(event, execution, note) {
      if (isWaiting(event) && event.slot_id === "left") execution.abort({ slot: "left" });
      if (event.type === "phase_finished") note("release");
    },
  });
  expect([outcome, bySlot]).toEqual(["ABORTED", { left: "ABORTED", right: "PASS" }]);
});

test("a slot's dead plug does not end the other slot's run", async () => {
  const { bySlot } = await runOnce(
    "typescript",
    `execution: {${SLOTS}}\nplugs: [${PSU}]\nmain: [{name: A, @by_slot}, {name: B, @powers}]`,
    {
      typescript: 'export const by_slot = ({ run, psu }) => run.slot_id === "left" ? kills_plug({ psu }) : undefined;',
    },
  );
  expect(bySlot).toEqual({ left: "ERROR", right: "PASS" });
});

test("independent slots start on their own, and share one instance of a shared plug", async () => {
  const bench = await openBench(
    "typescript",
    `execution: {${SLOTS}, start: independent}
plugs: [{name: PSU, @Probe, config: {label: psu}, scope: execution}]
main: [{name: A, @left_waits}, {name: B, @powers}]`,
    {
      typescript: 'export const left_waits = ({ run, log }) => run.slot_id === "left" ? released({ log }) : undefined;',
    },
  );
  const left = bench.run({ start: { slots: ["left"] } });
  await expect.poll(bench.trace).toContain("open psu");
  await expect(bench.run({ start: { slots: ["left"] } })).rejects.toMatchObject({ code: "slot_busy" });
  expect((await bench.run({ start: { slots: ["right"] } })).bySlot).toEqual({ right: "PASS" });
  bench.note("release");
  expect((await left).bySlot).toEqual({ left: "PASS" });
  expect(bench.trace()).toEqual(["open psu", "psu on", "release", "done", "psu on", "close psu"]);
});

test("closing the engine aborts the unit and waits for its teardown", async () => {
  const bench = await openBench("typescript", "main: [{name: A, @waits}]\nteardown: [{name: T, @ok}]");
  const { outcome, trace } = await bench.run({ on: (event) => isWaiting(event) && bench.engine.close() });
  expect([outcome, trace]).toEqual(["ABORTED", ["t"]]);
  await expect(bench.run()).rejects.toMatchObject({ code: "conflict" });
});

test("the identity form refuses a bad, blocked or doubled serial and stays open; an empty slot makes no record", async () => {
  const bench = await openBench(
    "typescript",
    `execution: {slots: [{name: Left}, {name: Right}, {name: Empty}]}
requires: [Earlier]
unit: {serial_number: {pattern: "SN-.*"}, part_number: {default_value: PCB}}
main: [{name: A}]`,
  );
  const refusals: string[] = [];
  const { records, outcome } = await bench.run({
    start: {
      missingIdentity: "ask",
      identities: { left: { serial_number: "SN-1" } },
      operator: "Operator 1",
      gate: async ({ serial_number }) => (serial_number === "SN-BAD" ? "It failed Earlier." : undefined),
    },
    async on(event, execution) {
      if (event.type !== "ui_request") return;
      if (event.slot_id === "empty") return execution.abort({ slot: "empty" });
      for (const serial_number of ["nope", `SN-${"9".repeat(60)}`, "SN-BAD", "SN-1", "SN-2"]) {
        refusals.push(...(await execution.answer(event.request_id, { serial_number })).map(({ message }) => message));
      }
    },
  });
  expect(refusals.join("|")).toMatch(/expected form.*\|.*60 characters.*\|It failed Earlier.\|.*another slot/);
  expect(records.map((record) => [record.serial_number, record.operated_by])).toEqual([
    ["SN-1", "Operator 1"],
    ["SN-2", "Operator 1"],
  ]);
  expect(outcome).toBe("PASS");
});

test("a start that is refused leaves no journal and no busy slot", async () => {
  const bench = await openBench(
    "typescript",
    'requires: [Earlier]\nunit: {serial_number: {pattern: "SN-.*"}}\nmain: [{name: A}]',
  );
  const codeOf = (start: object) => bench.run({ start }).catch((error) => error.code);
  expect(await codeOf({ identities: { default: { serial_number: "x" } } })).toBe("invalid_identity");
  expect(await codeOf({ missingIdentity: "refuse" })).toBe("invalid_identity");
  expect(await codeOf({ gate: async () => "No." })).toBe("requirement_not_met");
  expect(await codeOf({ gate: () => Promise.reject(new Error("cache lost")) })).toBe("requirement_not_met");
  expect(await codeOf({ slots: ["nowhere"] })).toBe("invalid_argument");
  expect(await bench.journal.all()).toEqual([]);
  expect((await bench.run()).record).toMatchObject({ outcome: "PASS", serial_number: "UNKNOWN" });
});

test("a unit cannot get past `requires` by changing its serial number during the run", async () => {
  const bench = await openBench("typescript", "requires: [ICT]\nmain: [{name: A, @renames}]", {
    typescript: "export function renames({ unit, parameters }) { unit.serial_number = parameters.serial; }",
  });
  const gate = async ({ serial_number }: { serial_number: string }) =>
    serial_number === "BAD" ? "It failed ICT." : undefined;
  const renamedTo = async (serial: string) => (await bench.run({ start: { gate, parameters: { serial } } })).record;
  expect(await renamedTo("BAD")).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("failed ICT") });
  expect(await renamedTo("GOOD")).toMatchObject({ outcome: "PASS", serial_number: "GOOD" });
});
