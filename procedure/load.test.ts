import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { allPhases, stagesOf } from "../core/format/walk.ts";
import { loadYaml, problemLine, refusalsOf } from "../e2e/support/load-yaml.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { loadProcedure } from "./load.ts";

const withMain = (phases: string) => `name: P\nmain: [${phases}]`;
const measuring = (fields: string) => withMain(`{name: A, measurements: [{name: V, ${fields}}]}`);
const phasesOf = async (yaml: string, files = {}) => allPhases(stagesOf((await loadYaml(yaml, files)).procedure));

describe("what is loaded", () => {
  test("keys are made from names, and from the position where a name gives none", async () => {
    const phases = await phasesOf(
      withMain("{name: 3.3 V rail}, {name: I/O Test}, {name: Réglage-Fin}, {name: 电压}, {name: B, key: _x}"),
    );
    expect(phases.map(({ key }) => key)).toEqual(["_33_v_rail", "io_test", "reglage_fin", "phase_4", "_x"]);
  });

  test("a requirement's link may be written three ways, and a slot's name by language", async () => {
    const { procedure } = await loadYaml(`name: P
execution: {slots: [{name: {de: Links, en: Left}}]}
main:
  - name: A
    requirements: [1.10, {id: R2, link: "https://example.com/2"}, {id: R3, url: "https://example.com/3"}, {R4: "https://example.com/4"}]`);
    const linked = [2, 3, 4].map((number) => ({ id: `R${number}`, link: `https://example.com/${number}` }));
    expect(procedure.main).toMatchObject([{ requirements: [{ id: "1.10" }, ...linked] }]);
    expect(procedure.execution.slots).toEqual([
      { key: "left", name: "Left", translations: { name: { de: "Links", en: "Left" } } },
    ]);
  });

  test("text keeps its spelling", async () => {
    const { procedure } = await loadYaml(`name: 1e3
version: 1.10
parameters: {lot: 000123, volts: 3.30, id: 12345678901234567890}
main: [{name: True, ui: {components: [{type: radio, default_value: 01, options: [{label: No, value: 01}]}]}}]`);
    expect(procedure).toMatchObject({
      name: "1e3",
      version: "1.10",
      parameters: { lot: "000123", volts: 3.3, id: "12345678901234567890" },
    });
    expect(procedure.main[0]).toMatchObject({
      name: "True",
      ui: { components: [{ key: "radio", default_value: "01", options: [{ label: "No", value: "01" }] }] },
    });
  });

  test.each([
    ["python: phases.foo", "phases/foo.py", "foo"],
    ["python: 'phases.foo:bar'", "phases/foo.py", "bar"],
    ["python: phases/foo", "phases/foo.py", "foo"],
    ["python: phases/foo.py", "phases/foo.py", "foo"],
    ["python: './phases\\foo.py:bar'", "phases/foo.py", "bar"],
    ["python: .foo", "phases/foo.py", "foo"],
    ["python: 'installed.module:f'", "installed/module.py", "f"],
    ["typescript: power-on", "power-on.ts", undefined],
  ])("%s is found without being run", async (reference, file, name) => {
    const files = {
      "phases/foo.py": "raise SystemExit\ndef foo(): pass\nfrom x import (\n  bar,\n)",
      "power-on.ts": "export const powerOn = () => {};",
    };
    const [phase] = await phasesOf(withMain(`{name: A, ${reference}}`), files);
    expect([phase?.code?.file, phase?.code?.name]).toEqual([file, name]);
  });

  test("defaults, aliases and what a group hands down are filled in, as plain JSON", async () => {
    const { procedure } = await loadYaml(`name: P
execution: {slots: 10, timeout: 1m30s}
plugs: [{name: DMM, driver: scpi, scope: all}]
setup: [{name: Power}, {name: Warm up, scope: run, description: }]
main:
  - &shared {name: Power, retry: {limit: unlimited, delay: 1s, backoff: linear}, then: {fail: retry}}
  - {<<: *shared, name: {de: Zwei, en: Two}}
  - {name: Off, enabled: false, python: not_written_yet}
  - {name: G, timeout: 500, weight: 1, uses: DMM, requirements: R1, phases: [{name: X, weight: 3}, {name: Y}]}`);
    expect(procedure.execution).toMatchObject({
      workers: 8,
      slots: expect.arrayContaining([{ key: "slot_01", name: "Slot 1" }]),
    });
    expect(procedure.plugs[0]?.scope).toBe("execution");
    expect(allPhases(stagesOf(procedure))).toMatchObject([
      { key: "warm_up", scope: "execution", timeout_ms: 90_000, retry: { limit: 3 } },
      { key: "power_2", after: [] },
      { key: "power" },
      {
        key: "two",
        name: "Two",
        retry: { limit: "unlimited", delay_ms: 1000 },
        translations: { name: { de: "Zwei" } },
      },
      { key: "x", timeout_ms: 500, weight: 0.75, uses: ["dmm"], requirements: [{ id: "R1" }] },
      { key: "y", weight: 0.25 },
    ]);
    expect(JSON.parse(JSON.stringify(procedure))).toEqual(procedure);
  });
});

describe("what is refused", () => {
  test("all problems come at once, each at its line and column, and none is an echo of another", async () => {
    const yaml = `name: P
plugs: [{name: DMM, driver: scip}]
main:
  - nam: A
    python: phases.mesure
    mesurements:
      - {name: V, min: 5, max: 3}
    ui: {components: [{type: switch, label: {english: x}, bind: measurements.vv}]}
  - {name: B, depends_on: [aa], uses: [dm]}`;
    expect(await refusalsOf(yaml, { "phases/measure.py": "" })).toEqual([
      '2:29 "driver" cannot be "scip". Did you mean "scpi"?',
      '4:5 Unknown key "nam" in item 1 of "main". Did you mean "name"?',
      '5:13 The file phases/mesure.py does not exist. Did you mean "phases/measure.py"?',
      '6:5 Unknown key "mesurements" in item 1 of "main". Did you mean "measurements"?',
      "7:24 The minimum 5 is above the maximum 3, so no value could meet both. Swap them, or correct one.",
      '8:55 "english" is a key that must be a language code, such as en, de or zh-CN.',
      '8:65 "bind" names the measurement "vv", which this phase does not declare. Did you mean "measurements.v"?',
      '9:28 No phase has the key "aa". Did you mean "a"?',
      '9:40 No plug has the key "dm". Did you mean "dmm"?',
    ]);
  });

  test.each([
    ["", /must be a map/],
    ["name: P", /"main" is missing/],
    ["name: P\nphases: [{name: A}]", /Did you mean "main"/],
    ["name: P\nmain: []", /must not be empty/],
    ["name: P\nname: Q\nmain: [{name: A}]", /2:1 .*twice/],
    ["name: P\nmain:\n\t- name: A", /3:1 .*spaces/],
    ["name: P\nmain:\n\u00a0\u00a0- name: A", /no-break/],
    ["name: P\nmain: [{name: A}]\n---\nname: Q", /second document/],
    ["name: P\nmain: &loop [{name: A, phases: *loop}]", /no complete anchor/],
    [withMain("{name: A}, {name: a}"), /Another phase here has the key "a"/],
    [withMain("{name: A, key: 1a}"), /not start with a digit/],
    [withMain("{name: A, timeout: 1.5s}"), /500ms/],
    [withMain("{name: A, timeout: '30'}"), /500ms/],
    [withMain("{name: A, timeout: 0}"), /at least 1ms/],
    [withMain("{name: A, scope: station}"), /cannot be "station"/],
    [withMain("{name: A, retry: {delay: 1s}}"), /"limit" is missing/],
    [withMain("{name: A, python: }"), /"python" must be text/],
    [withMain("{name: A, python: 'a:mesure'}"), /defines no function "mesure". Did you mean "measure"/],
    [withMain("{name: A, python: 'a:measure', executable: {command: x}}"), /not both/],
    [withMain("{name: A, executable: {command: x, working_directory: gone}}"), /folder gone does not exist/],
    [withMain("{name: A, phases: []}"), /must not be empty/],
    [withMain("{name: A, phases: }"), /must not be empty/],
    [withMain("{name: A, run_if: {}}"), /needs "typescript" or "python"/],
    [withMain("{name: A, ui: {components: [{type: radio}]}}"), /needs "options"/],
    [withMain("{name: A, ui: {components: [{type: text, bind: unit.serial_number}]}}"), /is a display/],
    [
      withMain("{name: A, ui: {components: [{type: text_input, bind: unit.serial}]}}"),
      /Did you mean "unit.serial_number"/,
    ],
    [withMain("{name: A, ui: {components: [{type: slider, default_value: high}]}}"), /cannot start as "high"/],
    [measuring("max: "), /"max" must be a number, but is empty/],
    [measuring("max: .inf"), /"max" must be a number/],
    [measuring("equals: "), /limit is empty/],
    [measuring("matches: '[a'"), /not a valid regular expression/],
    [measuring("matches: '(a)\\1'"), /backreference/],
    [measuring("nominal: 1"), /needs "tolerance"/],
    [measuring("nominal: 1, tolerance: -1"), /at least 0/],
    [measuring("validators: [{operator: '=>', expected_value: 1}]"), /Did you mean ">="/],
    [measuring("validators: [{operator: '>'}]"), /needs an "expected_value"/],
    [measuring("validators: [{operator: '>', expected_value: high}]"), /needs a number/],
    [measuring("validators: [{expression: x < 5}]"), /would check nothing/],
    [measuring("y_axis: [{key: a, aggregations: [{type: max, min: 2, max: 1}]}]"), /minimum 2 is above/],
    [`${withMain("{name: A}")}\nexecution: {start: independent}\nsetup: [{name: S, scope: all}]`, /does not allow/],
    [`${withMain("{name: A}")}\nunit: {auto_identify: true, serial_number: {default_value: S}}`, /for part_number/],
    [
      `${withMain("{name: A}")}\nunit: {serial_number: {default_value: S1, pattern: S}}`,
      /breaks the field's own rules/,
    ],
    [`${withMain("{name: A}")}\nplugs: [{name: A, driver: ssh}, {name: a, driver: ssh}]`, /Another plug/],
    [
      `${withMain("{name: A}")}\nplugs: [{name: A, driver: ssh, uses: b}, {name: B, driver: ssh, uses: a}]`,
      /a → b → a/,
    ],
    [
      `${withMain("{name: A}")}\nplugs: [{name: A, driver: ssh, scope: run, uses: b}, {name: B, driver: ssh}]`,
      /outlive/,
    ],
  ])("%j", async (yaml, reason) => {
    expect(await refusalsOf(yaml, { "a.py": "def measure(): pass # mesure" })).toEqual([expect.stringMatching(reason)]);
  });

  const bomb = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`).join(
    "\n",
  );
  const groups = `${"{name: G, phases: [".repeat(20)}{name: A}${"]}".repeat(20)}`;
  const digits = "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]";
  test.each([
    ["size", `# ${"x".repeat(5 * 2 ** 20)}`, /at most 4 MiB/],
    ["aliases", `a0: &a0 x\n${bomb}`, /aliases expanded/],
    ["nesting", "[".repeat(1_000_000), /nested more than 64/],
    ["groups", withMain(groups), /nest at most 16/],
    [
      "rows",
      withMain(`{name: A, for_each: {combinations_with_replacement: {of: ${digits}, r: 90}}}`),
      /more than 10000 rows/,
    ],
    [
      "slots",
      `execution: {slots: 1024}\n${withMain(`{name: A, for_each: {product: {a: ${digits}, b: ${digits}}}}`)}`,
      /Slots times phases/,
    ],
  ])("input beyond the limit on %s", async (_, yaml, reason) => {
    expect(await refusalsOf(yaml)).toEqual([expect.stringMatching(reason)]);
  });

  test("with a root, nothing outside it is read, through a link either", async () => {
    const outer = scratchFolder({
      "secret.csv": "a\n1",
      "secret.py": "def secret(): pass",
      "repo/procedure.yaml": withMain("{name: A, for_each: {file: link.csv}}, {name: B, python: ../secret}"),
    });
    const root = path.join(outer, "repo");
    fs.symlinkSync("../secret.csv", path.join(root, "link.csv"));
    await expect(loadProcedure(root)).resolves.toBeDefined();
    const outside = {
      message: expect.stringContaining("outside the repository"),
      position: { file: "procedure.yaml" },
    };
    await expect(loadProcedure(root, { root })).rejects.toMatchObject({ problems: [outside, outside] });
    await expect(loadProcedure(outer, { root })).rejects.toThrow("outside the repository");
  });
});

test.each([
  ["{name: A, python: a, retry: {limit: 2}}", /Nothing triggers this "retry"/],
  ["{name: A, measurements: [{name: V, min: 1}]}", /Nothing can record "v"/],
  ["{name: A}", /always passes/],
  ["{name: A, ui: {components: [{type: image, default_value: 'https://example.com/a.png'}]}}", /needs the network/],
  ["{name: A, ui: {components: [{type: image, default_value: gone.png}]}}", /does not exist/],
  ["{name: A, python: a, measurements: [{name: V, aggregations: [{type: avg}]}]}", /Did you mean "mean"/],
  ["{name: A, python: a, measurements: [{name: V, min: 2, marginal_min: 1}]}", /outside the limits/],
])("%s loads with a warning", async (phase, warning) => {
  const { warnings } = await loadYaml(withMain(phase), { "a.py": "def a(): pass" });
  expect(warnings.map(problemLine)).toEqual([expect.stringMatching(warning)]);
});
