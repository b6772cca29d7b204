import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { checkDisk, checkNode, checkSerialPorts, judgeFreeSpace } from "./machine.ts";
import { judgeClock } from "./server.ts";

test("Node is judged by major and minor version", () => {
  expect(["18.20.0", "20.9.0", "20.19.0", "22.0.0"].map((each) => checkNode(each).status)).toEqual([
    "problem",
    "problem",
    "ok",
    "ok",
  ]);
});

test("a serial port that the user may not open is named, with the group to join", () => {
  const devices = scratchFolder({ ttyUSB0: "", ttyACM1: "", tty1: "" });
  expect(checkSerialPorts(devices, (port) => port.endsWith("ACM1"))).toMatchObject({
    status: "problem",
    message: `This user may not open ${path.join(devices, "ttyUSB0")}.`,
    suggestion: expect.stringContaining("dialout"),
  });
});

test("little space is a warning, almost none a problem, and so is a folder that cannot be made", () => {
  expect([5e9, 1e9, 1e8].map((bytes) => judgeFreeSpace("data", bytes).status)).toEqual(["ok", "warning", "problem"]);
  expect(checkDisk(path.join(scratchFolder({ file: "" }), "file", "data")).status).toBe("problem");
});

test("a wrong clock is reported with its direction", () => {
  expect(judgeClock(900).status).toBe("ok");
  expect(judgeClock(-90_000).message).toContain("90 s behind");
});
