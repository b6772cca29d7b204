import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../procedure/package-path.ts";
import { runJigline, startProgram } from "./support/command.ts";
import { scratchFolder, writeFiles } from "./support/scratch.ts";

const FILES = {
  "procedure.yaml": `name: Board
parameters: {volts: 5}
plugs: [{name: DMM, typescript: dmm.ts}]
main:
  - name: Measure
    typescript: phases.ts:measure
    retry: {limit: 2}
    measurements: [{name: Voltage, min: 1}, {name: Ripple, y_axis: [{legend: Rail}]}]
    ui: {components: [{key: torque, type: slider}, {key: live, type: text}]}
  - {name: "Rail {rail}", typescript: "phases.ts:rail", for_each: [{rail: a, gain: 1}, {rail: b, gain: 2}], measurements: [{name: Level}]}`,
  "dmm.ts":
    'import fs from "node:fs";\nfs.writeFileSync("ran", "");\nexport class Dmm { read(range: number) { return range; } }',
  "phases.ts": `import type { Context } from "jigline";
export async function measure({ measurements, dmm, ui, parameters }: Context<"measure">) {
  measurements.voltage = await dmm.read(parameters.volts);
  measurements.ripple.y_axis.rail = [await ui.torque];
  ui.live = "done";
}
export function rail({ row, measurements, measure }: Context<"rail">) {
  measurements.level = row.gain * measure.voltage;
}`,
};

test("check runs none of the code, warns, and refuses warnings only when strict", async () => {
  const cwd = scratchFolder(FILES);
  const { code, stdout } = await runJigline(["check", "."], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /procedure\.yaml:7:5: Nothing triggers[\s\S]*Board is valid: 3 phases, 4 measurements, 1 plug, 1 warning/,
  );
  expect(fs.existsSync(path.join(cwd, "ran"))).toBe(false);
  expect((await runJigline(["check", "--strict"], { cwd })).code).toBe(2);
});

test("check gives a script each problem with its position", async () => {
  const cwd = scratchFolder({ "procedure.yaml": "name: Typo\nmain:\n  - name: A\n    mesurements: []\n" });
  const { code, stdout } = await runJigline(["check", ".", "--json"], { cwd });
  expect(code).toBe(2);
  expect(JSON.parse(stdout).problems).toMatchObject([
    { code: "unknown_key", position: { file: "procedure.yaml", line: 4, column: 5 } },
  ]);
});

test("after types, a misspelt measurement, axis, column or plug method is a compile error", async () => {
  const cwd = scratchFolder(FILES);
  expect((await runJigline(["types"], { cwd })).code).toBe(0);
  const slips = {
    voltage: "voltge",
    "dmm.read": "dmm.raed",
    "y_axis.rail": "y_axis.rial",
    gain: "gian",
    "ui.live": "ui.liev",
  };
  const misspelt = Object.entries(slips).reduce(
    (text, [right, wrong]) => text.replace(right, wrong),
    FILES["phases.ts"],
  );
  writeFiles(cwd, { "misspelt.ts": misspelt });
  const { stdout } = await startProgram(process.execPath, [packagePath("node_modules/typescript/bin/tsc")], { cwd })
    .finished;
  const errors = stdout.split("\n").filter((line) => line.includes("error TS"));
  expect(errors.map((line) => /^misspelt\.ts.*?Property '(\w+)'/.exec(line)?.[1] ?? line)).toEqual([
    "voltge",
    "raed",
    "rial",
    "liev",
    "gian",
  ]);
  const schema = JSON.parse(fs.readFileSync(path.join(cwd, ".jigline/procedure.schema.json"), "utf8"));
  expect(schema.required).toEqual(["name", "main"]);
  expect(JSON.stringify(schema)).toContain("Lowest passing value, inclusive.");
});
