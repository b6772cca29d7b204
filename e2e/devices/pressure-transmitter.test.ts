import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { FAULTY_SERIAL, SimulatedBench } from "../../examples/pressure-transmitter/simulator/bench.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { jiglineIn, startRun } from "../engine/command.ts";
import { startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { type Files, scratchFolder } from "../support/scratch.ts";
import { closedAfter, serialCable } from "../support/wires.ts";

vi.mock("jigline/devices", () => import("../../station-agent/devices/index.ts"));

function copyOfExample(files?: Files): string {
  const folder = scratchFolder(files);
  fs.cpSync(packagePath("examples/pressure-transmitter"), folder, { recursive: true });
  return folder;
}

const calibrate = (folder: string, serial: string, ...flags: string[]) =>
  startRun(folder, "--serial", serial, "--param", "settle_ms=0", ...flags).ended;

test("on simulators a good transmitter passes, and the example's code fits its types", async () => {
  const folder = copyOfExample();
  const { records } = await calibrate(folder, "PT-1001", "--plug-tags", "simulator");
  expect(records).toMatchObject([{ outcome: "PASS", simulated: true }]);
  await jiglineIn(folder, "types", ".");
  const tsc = startProgram(process.execPath, [packagePath("node_modules/typescript/bin/tsc")], { cwd: folder });
  expect(await tsc.finished).toMatchObject({ stdout: "", code: 0 });
});

test.skipIf(lacks("socat"))(
  "the hardware plugs trim a transmitter, fail its bowed curve, and leave the bench safe",
  async () => {
    const bench = closedAfter(new SimulatedBench());
    const { near, far } = await serialCable();
    await bench.loop.serveSerial({ path: far });
    const plugs = {
      transmitter: { config: { path: near, pause: 0, timeout: "20s" } },
      meter: { config: { ...(await bench.meter.listen()), timeout: "20s" } },
      source: { config: { ...(await bench.controller.listen()), timeout: "20s" } },
    };
    const { records } = await calibrate(
      copyOfExample({ "data/station.yaml": JSON.stringify({ plugs }) }),
      FAULTY_SERIAL,
    );
    expect(records).toMatchObject([{ outcome: "FAIL", simulated: false }]);
    expect(records[0]?.phases.filter(({ outcome }) => outcome !== "PASS").map(({ key }) => key)).toEqual(["verify"]);
    expect([bench.bar, bench.transmitter.state.fixedCurrent]).toEqual([0, undefined]);
    expect(bench.transmitter.loopCurrent).toBeCloseTo(4, 4);
  },
);
