/**
 * The procedure that the stations run. Its phases write what they really did to a trace outside the station's disk,
 * which is what the stored runs are held against. Each of its files names its release, so a mixture shows.
 */
import { createHash } from "node:crypto";
import fs from "node:fs";

export const PROCEDURE_NAME = "Witness";
export const PLUG_PROCESS = "witness-plug";
export const PHASES = ["power_on", "measure", "soak", "power_off"];
export const RELEASE_MEASUREMENTS = ["typescript_release", "table_release", "python_release"];
export const ATTACHMENT = "scope.txt";
const ATTACHMENT_LINES = 300;
const TABLE_LINES = 20_000;

export const isBadUnit = (serial: string): boolean => serial.endsWith("-BAD");

/** The serial number says what the unit measures. */
export function voltsOf(serial: string): number {
  return (isBadUnit(serial) ? 9000 : 3000) + (Number(serial.split("-")[1]) % 1000);
}

export function attachmentDigest(serial: string): string {
  return createHash("sha256").update(`${serial}\n`.repeat(ATTACHMENT_LINES)).digest("hex");
}

/** The lines `SERIAL PHASE began` and `SERIAL PHASE ended`. */
export function readTrace(file: string): Set<string> {
  return new Set(fs.readFileSync(file, "utf8").split("\n"));
}

const yaml = (release: number): string => `
name: ${PROCEDURE_NAME}
version: "${release}"
unit: {part_number: {default_value: W-1}}
plugs: [{key: supply, name: Supply, typescript: "supply.ts:Supply"}]
main:
  - key: power_on
    name: Power on
    typescript: phases.ts:powerOn
    measurements:
      - {key: typescript_release, name: TypeScript release, equals: ${release}}
      - {key: table_release, name: Table release, equals: ${release}}
  - {key: measure, name: Measure, typescript: "phases.ts:measure", measurements: [{key: volts, name: Volts, max: 4000}]}
  - key: soak
    name: Soak
    python: soak:soak
    measurements: [{key: python_release, name: Python release, equals: ${release}}]
teardown: [{key: power_off, name: Power off, typescript: "phases.ts:powerOff"}]
`;

const SUPPLY = `
process.title = "${PLUG_PROCESS}";
const settle = () => new Promise((resolve) => setTimeout(resolve, 80));
export class Supply {
  switchTo() { return settle(); }
  async read(serial) {
    await settle();
    return (serial.endsWith("-BAD") ? 9000 : 3000) + (Number(serial.split("-")[1]) % 1000);
  }
}`;

const phases = (release: number): string => `
import fs from "node:fs";
async function traced(unit, phase, work) {
  const note = (word) => fs.appendFileSync(process.env.WITNESS_TRACE, [unit.serial_number, phase, word].join(" ") + "\\n");
  note("began");
  await work();
  note("ended");
}
export const powerOn = ({ unit, supply, measurements }) => traced(unit, "power_on", async () => {
  const rows = fs.readFileSync(new URL("table.txt", import.meta.url), "utf8").trim().split("\\n");
  measurements.typescript_release = ${release};
  measurements.table_release = rows.length === ${TABLE_LINES} ? Number(rows.at(-1)) : -1;
  await supply.switchTo(true);
});
export const measure = ({ unit, supply, measurements, attach }) => traced(unit, "measure", async () => {
  await attach.data((unit.serial_number + "\\n").repeat(${ATTACHMENT_LINES}), "${ATTACHMENT}");
  measurements.volts = await supply.read(unit.serial_number);
});
export const powerOff = ({ unit, supply }) => traced(unit, "power_off", () => supply.switchTo(false));
`;

const soak = (release: number): string => `
import os, time
def soak(unit, supply, measurements):
    with open(os.environ["WITNESS_TRACE"], "a", buffering=1) as trace:
        trace.write(unit.serial_number + " soak began\\n")
        measurements.python_release = ${release}
        supply.read(unit.serial_number)
        time.sleep(0.05)
        trace.write(unit.serial_number + " soak ended\\n")
`;

export function witnessFiles(release: number): Record<string, string> {
  return {
    "procedure.yaml": yaml(release),
    "supply.ts": SUPPLY,
    "phases.ts": phases(release),
    "soak.py": soak(release),
    "table.txt": `${release}\n`.repeat(TABLE_LINES),
  };
}
