import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { stationSettings } from "../core/live/settings.ts";
import type { RunRecord } from "../core/run/record.ts";
import { checkProcedure } from "../procedure/check.ts";
import { HartSimulator, ScpiSimulator, SimulatedHartDevice } from "../station-agent/devices/index.ts";
import { runJigline } from "./support/command.ts";
import { printedFiles, readManual, readPage } from "./support/manual.ts";
import { type Files, scratchFolder, writeFiles } from "./support/scratch.ts";

const MANUAL = readManual();

/** Runs the procedure in `folder`, and gives its outcome with each measurement's value. */
async function testUnit(folder: string, answers: object = {}, station: object = {}) {
  const cwd = scratchFolder({ "answers.json": JSON.stringify(answers), "station.yaml": JSON.stringify(station) });
  const flags = ["--serial", "SN-0001", "--ui-values", "answers.json", "--record", "run.json", "--data", "."];
  const { code, stdout, stderr } = await runJigline(["run", folder, ...flags], { cwd });
  expect(code, stdout + stderr).not.toBe(2);
  const [record]: RunRecord[] = JSON.parse(fs.readFileSync(path.join(cwd, "run.json"), "utf8"));
  const measurements = record.phases.flatMap((phase) => phase.measurements);
  return { outcome: record.outcome, values: measurements.map(({ measured_value }) => measured_value) };
}

function folderOf(page: string, leftToTheReader: Files = {}): string {
  return scratchFolder({ ...leftToTheReader, ...printedFiles(readPage(page)) });
}

const DMM = { "plugs/dmm.ts": "export class Dmm { read(volts = 5) { return volts; } }" };

const PROCEDURES: Record<string, () => Promise<void>> = {
  async "README.md"() {
    const result = await testUnit(folderOf("README.md"), { check_the_light: { lit: true } });
    expect(result).toEqual({ outcome: "PASS", values: [5, true] });
  },

  async "docs/first-procedure.md"() {
    const cwd = scratchFolder();
    const folder = path.join(cwd, "my-test");
    await runJigline(["init", "my-test"], { cwd });
    expect(await testUnit(folder)).toMatchObject({ outcome: "PASS" });

    const { "my-test/procedure.yaml": yaml, ...code } = printedFiles(readPage("docs/first-procedure.md"));
    const answers = { check_the_light: { colour: "Green" } };
    writeFiles(folder, { "procedure.yaml": yaml });
    expect(await testUnit(folder, answers)).toMatchObject({ outcome: "FAIL" });
    writeFiles(cwd, code);
    expect(await testUnit(folder, answers)).toEqual({ outcome: "PASS", values: [0, expect.closeTo(5, 1), "Green"] });
  },

  async "docs/moving.md"() {
    expect(await testUnit(path.join(folderOf("docs/moving.md"), "ported"))).toEqual({
      outcome: "PASS",
      values: [44.3],
    });
  },

  async "docs/procedure-reference.md"() {
    const folder = folderOf("docs/procedure-reference.md", {
      ...DMM,
      "phases/rail.ts":
        "export default async ({ dmm, row, measurements }) => { measurements.voltage = await dmm.read(+row.volts); };",
      "phases/power_off.py": "def power_off():\n    pass\n",
    });
    expect(await testUnit(folder)).toEqual({ outcome: "PASS", values: [1.2, 3.3] });
  },

  async "docs/operator-ui.md"() {
    const result = await testUnit(folderOf("docs/operator-ui.md", DMM), { set_the_trimmer: { turns: 2.5 } });
    expect(result).toEqual({ outcome: "PASS", values: [2.5] });
  },

  async "docs/devices.md"() {
    const simulator = new ScpiSimulator({ commands: { "MEASure:VOLTage[:DC]?": () => 3.3 } });
    const plugs = { dmm: { config: await simulator.listen() } };
    const result = await testUnit(folderOf("docs/devices.md"), {}, { plugs }).finally(() => simulator.close());
    expect(result).toEqual({ outcome: "PASS", values: [3.3] });
  },

  async "docs/hart.md"() {
    const loop = new HartSimulator({ devices: [new SimulatedHartDevice({ process: 2.5 })] });
    const plugs = { transmitter: { config: { path: null, ...(await loop.listen()), timeout: "10s" } } };
    const result = await testUnit(folderOf("docs/hart.md"), {}, { plugs }).finally(() => loop.close());
    expect(result).toEqual({ outcome: "PASS", values: [2.5] });
  },
};

describe("what the manual prints works as printed", () => {
  for (const [page, run] of Object.entries(PROCEDURES)) test.concurrent(`the procedure of ${page}`, run);

  test("no printed procedure is left unrun", () => {
    const printing = MANUAL.filter(({ listings }) => listings.some(({ file }) => file?.endsWith("procedure.yaml")));
    expect(printing.map(({ name }) => name).sort()).toEqual(Object.keys(PROCEDURES).sort());
  });

  const listings = MANUAL.flatMap((page) => page.listings.map((listing) => ({ page: page.name, ...listing })));

  // YAML that names no file is part of a procedure.
  test.for(listings.filter(({ language, file }) => language === "yaml" && !file))(
    "a fragment of $page passes the check",
    async ({ text }) => {
      const main = /^main:/m.test(text) ? "" : "main: [{ name: Nothing }]\n";
      const folder = scratchFolder({ "procedure.yaml": `name: Fragment\n${text}${main}` });
      await expect(checkProcedure(folder)).resolves.toMatchObject({ name: "Fragment" });
    },
  );

  test.for(listings.filter(({ file }) => file === "station.yaml"))(
    "the station.yaml of $page loads",
    async ({ text }) => {
      expect(stationSettings.safeParse(parse(text)).error).toBeUndefined();
    },
  );
});
