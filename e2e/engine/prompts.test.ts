import fs from "node:fs";
import { expect, test } from "vitest";
import { answering, inBothLanguages, runOnce } from "./bench.ts";

const TORQUE = "{key: torque, type: number_input, max: 12, bind: measurements.torque}";

inBothLanguages((run) => {
  test("a phase runs beside its prompt, reads the answer, and can ask more", async () => {
    const { phases, measurement, record } = await run(
      `main:
  - name: A
    @asks
    ui: {components: [${TORQUE}, {key: sn, type: text_input, bind: unit.serial_number}, {key: remark, type: textarea}]}
    measurements: [{name: Torque, max: 5}]
  - {name: B, @serial}`,
      {
        typescript: `export async function asks({ ui, log, measurements }) {
  log.info("running"); measurements.doubled = 2 * (await ui.torque);
  measurements.lid = (await ui.ask([{ key: "lid", type: "switch" }])).lid;
}
export function serial({ unit, measurements }) { measurements.serial = unit.serial_number; }`,
        python: `def asks(ui, log, measurements):
    log.info("running"); measurements.doubled = 2 * ui.torque
    measurements.lid = ui.ask([{"key": "lid", "type": "switch"}])["lid"]
def serial(unit, measurements): measurements.serial = unit.serial_number`,
        on(event, execution) {
          const id = execution.state.prompts.at(-1)?.request_id ?? "";
          if (event.type === "phase_log") void execution.answer(id, { torque: 4, sn: "SN-9", remark: "fine" });
          if (event.type === "ui_request" && event.components[0]?.key === "lid")
            void execution.answer(id, { lid: true });
        },
      },
    );
    const values = ["torque", "doubled", "lid", "serial"].map((name) => measurement(name)?.measured_value);
    expect(values).toEqual([4, 8, true, "SN-9"]);
    expect(phases[0]?.answers).toEqual({ torque: 4, sn: "SN-9", remark: "fine", lid: true });
    expect(record).toMatchObject({ outcome: "PASS", serial_number: "SN-9" });
  });

  test("a flood of live values is merged, the last always shows, and the journal keeps a sample", async () => {
    const { eventsOf, journal, state } = await run(
      "main: [{name: A, @floods, ui: {components: [{key: bar, type: progress}]}}]",
      {
        typescript: "export function floods({ ui }) { for (let n = 1; n <= 20000; n++) ui.bar = n; }",
        python: "def floods(ui):\n    for n in range(1, 20001): ui.bar = n",
      },
    );
    expect(eventsOf("ui_update").at(-1)?.value).toBe(20000);
    expect(eventsOf("ui_update").length).toBeLessThan(2000);
    expect(eventsOf("ui_auto_continue")).toMatchObject([{ source: "display_only" }]);
    expect(fs.readFileSync(journal.fileOf(state.execution_id) ?? "", "utf8")).toContain('"value":20000');
  });

  test("steps, attachments, links, metadata, identity and requirements reach the record", async () => {
    const { record, phases, journal, state } = await run("main: [{name: A, @documents, requirements: [REQ-1]}]", {
      typescript: `export function documents({ step, attach, run, unit }) {
  step("Outer", { expected: "on" }, (outer) => { step("Inner", (inner) => inner.skip("no LED")); outer.actual = "on"; });
  attach.data(Buffer.from("a,b"), "sweep.csv"); attach.link("https://example.com/manual", "Manual");
  run.metadata.line = 4; unit.metadata.colour = "red"; unit.batch_number = "B7";
}`,
      python: `def documents(step, attach, run, unit):
    with step("Outer", expected="on") as outer:
        with step("Inner") as inner: inner.skip("no LED")
        outer.actual = "on"
    attach.data(b"a,b", "sweep.csv"); attach.link("https://example.com/manual", "Manual")
    run.metadata["line"] = 4; unit.metadata["colour"] = "red"; unit.batch_number = "B7"`,
    });
    expect(phases[0]).toMatchObject({
      requirements: [{ id: "REQ-1" }],
      steps: [
        { name: "Outer", depth: 0, outcome: "PASS", expected: "on", actual: "on" },
        { name: "Inner", depth: 1, outcome: "SKIP" },
      ],
    });
    expect(record).toMatchObject({
      metadata: { line: 4 },
      unit_metadata: { colour: "red" },
      batch_number: "B7",
      attachments: [{ name: "sweep.csv", mimetype: "text/csv", size: 3 }, { url: "https://example.com/manual" }],
    });
    expect(fs.readFileSync(journal.attachmentFile(state.execution_id, record?.attachments[0]?.id ?? ""), "utf8")).toBe(
      "a,b",
    );
  });
});

const ASK = `main: [{name: A, ui: {components: [${TORQUE}]}, measurements: [{name: Torque, max: 5}]}]`;

test("an invalid answer is refused and the prompt stays open; of two valid ones the first wins", async () => {
  const { eventsOf, measurement } = await runOnce("typescript", ASK, {
    on(event, execution) {
      if (event.type !== "ui_request") return;
      void execution.answer("other", { torque: 1 });
      for (const values of [{}, { torque: 13 }, { torque: 1, x: 1 }, { torque: 2 }, { torque: 3 }]) {
        void execution.answer(event.request_id, values);
      }
    },
  });
  const reasons = eventsOf("ui_error").map((event) => event.reason);
  expect(reasons).toEqual(["unknown_request", "missing_required", "invalid_value", "unknown_field", "invalid_state"]);
  expect(measurement("torque")?.measured_value).toBe(2);
});

test("answers given beforehand are validated too", async () => {
  const good = await runOnce("typescript", ASK, { start: { answers: { a: { torque: 3 } } } });
  expect([good.outcome, good.eventsOf("ui_auto_continue")[0]?.source]).toEqual(["PASS", "pre_baked"]);
  const bad = await runOnce("typescript", ASK, { start: { answers: { a: { torque: 99 } }, promptTimeoutMs: 50 } });
  expect([bad.eventsOf("ui_error").length, bad.eventsOf("ui_timeout").length, ...bad.story]).toEqual([1, 1, "a ERROR"]);
});

test("a phase's timeout covers its wait for the operator", async () => {
  expect((await runOnce("typescript", ASK.replace("name: A", "name: A, timeout: 50ms"))).outcome).toBe("TIMEOUT");
});

test("a value that the function set stands against a bound answer", async () => {
  const { measurement } = await runOnce(
    "typescript",
    "main: [{name: A, @source, ui: {components: [{key: t, type: number_input, bind: measurements.v}]}, measurements: [{name: V}]}]",
    { on: answering({ t: 7 }) },
  );
  expect(measurement("v")?.measured_value).toBe(2);
});

test("a failure withdraws its own prompt and those of other phases, and the run is FAIL", async () => {
  const ui = "ui: {components: [{key: t, type: switch}]}";
  const { story, outcome } = await runOnce(
    "typescript",
    `execution: {order: graph}\nmain: [{name: A, ${ui}}, {name: B, @fail, ${ui}}]`,
  );
  expect([outcome, ...story]).toEqual(["FAIL", "a ERROR aborted", "b FAIL"]);
});

test("waiting for the operator takes no worker", async () => {
  const { outcome } = await runOnce(
    "typescript",
    "execution: {order: graph, workers: 1}\nmain: [{name: A, @awaits, ui: {components: [{key: t, type: switch}]}}, {name: B, @ok}]",
    {
      typescript: "export async function awaits({ ui }) { await ui.t; }",
      on: (event, execution) =>
        event.type === "phase_finished" && execution.answer(execution.state.prompts[0]?.request_id ?? "", { t: true }),
    },
  );
  expect(outcome).toBe("PASS");
});

test("options that a phase sets are the ones that an answer is held to", async () => {
  const { phases } = await runOnce(
    "typescript",
    "main: [{name: A, @offers, ui: {components: [{key: port, type: select, options: [old]}]}}]",
    {
      typescript: 'export function offers({ ui }) { ui.set("port", { options: ["COM7"] }); }',
      on(event, execution) {
        if (event.type === "ui_changed")
          for (const port of ["old", "COM7"]) void execution.answer(event.request_id, { port });
      },
    },
  );
  expect(phases[0]?.answers).toEqual({ port: "COM7" });
});

test("an identity that the server would refuse is an ERROR at the bench", async () => {
  const { record } = await runOnce("typescript", "main: [{name: A, @renames}]", {
    typescript: 'export function renames({ unit }) { unit.serial_number = "9".repeat(61); }',
  });
  expect(record).toMatchObject({ outcome: "ERROR", serial_number: "UNKNOWN" });
});

test("a value set a hundred thousand times costs the journal little, and the last one counts", async () => {
  const { eventsOf, measurement } = await runOnce("typescript", "main: [{name: A, @spins}]", {
    typescript: "export function spins({ measurements }) { for (let n = 1; n <= 100000; n++) measurements.v = n; }",
  });
  expect(eventsOf("measurement_recorded").length).toBeLessThan(1000);
  expect(measurement("v")?.measured_value).toBe(100000);
});

test("a values file answers with an option that the phase supplies, with nobody there to ask", async () => {
  const { phases, eventsOf, story } = await runOnce(
    "typescript",
    `main:
  - {name: A, @offers, ui: {components: [{key: port, type: select}]}}
  - {name: B, @skip, ui: {components: [${TORQUE}]}, measurements: [{name: Torque}]}
  - {name: C, @offers, ui: {components: [{key: port, type: select}]}}`,
    {
      typescript: 'export function offers({ ui }) { ui.set("port", { options: ["COM1", "COM2"] }); }',
      start: { answers: { a: { port: "COM2" }, c: { port: "COM9" } } },
      on: (event, execution) => event.type === "run_started" && execution.abandonPrompts("Nobody is there."),
    },
  );
  expect(story).toEqual(["a PASS", "b SKIP", "c ERROR"]);
  expect(phases[0]?.answers).toEqual({ port: "COM2" });
  expect(eventsOf("ui_error")).toMatchObject([{ field: "port", reason: "invalid_value" }]);
});
