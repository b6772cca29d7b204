import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../procedure/package-path.ts";
import { HartSimulator, ScpiSimulator, SimulatedHartDevice } from "../../station-agent/devices/index.ts";
import { jiglineIn, startRun } from "../engine/command.ts";
import { container, hex } from "../support/codec.ts";
import { startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSshd } from "../support/sshd.ts";
import { closedAfter, loopbackServer } from "../support/wires.ts";

const PYTHON_PHASE = `
def use(dmm, pt, board, oven, dut):
    assert dmm.query_number("MEAS:VOLT?", timeout="30s") == 3.3
    assert dmm.query_block("DATA?") == b"\\x01\\n"
    try:
        dmm.query("NOPE?", timeout=20)
        assert False
    except TimeoutError as error:
        assert "read its errors" in str(error)
    assert pt.identify(poll_address=2)["unique_id"] == "1234000056"
    assert pt.write_range(lower=0, upper=10, unit="bar")["upper"] == 10
    assert pt.write_tag("PT-1", descriptor="INLET")["descriptor"] == "INLET"
    assert pt.read_loop_current()["percent_of_range"] == 50
    assert board.query({"id": 7, "data": b"ab"}, match={"id": 7}) == {"id": 7, "data": b"ab"}
    assert oven.read("temperature", unit_id=1) == 21.5
    assert dut.run(["echo", "a;b"], check=True)["stdout"] == "a;b\\n"
`;

const TYPESCRIPT_PHASE = `
import assert from "node:assert/strict";
import type { Context } from "jigline";
export async function use({ dmm, pt, board, oven, dut }: Context<"typescript">) {
  const volts: number = await dmm.queryNumber("MEAS:VOLT?");
  const { tag } = await pt.readTag();
  await board.send({ id: 1, data: Buffer.from("c") });
  const { temperature } = await oven.readAll();
  const { exit_code } = await dut.shell('exit "$1"', [4]);
  assert.deepEqual([volts, tag.length, (await board.receive()).id, temperature.toFixed(1), exit_code], [3.3, 4, 1, "21.5", 4]);
}
`;

test.skipIf(lacks("sshd"))(
  "all five drivers serve phases in both languages, are typed, and trace into the record",
  async () => {
    const sshd = closedAfter(await startSshd());
    const meter = closedAfter(new ScpiSimulator({ commands: { "MEAS:VOLT?": 3.3, "DATA?": hex("010a") } }));
    const loop = closedAfter(new HartSimulator({ devices: [new SimulatedHartDevice({ pollAddress: 2, process: 5 })] }));
    const modbusReply = (request: Buffer) => Buffer.concat([request.subarray(0, 2), hex("0000 0005 01 03 02 00d7")]);
    const configs = {
      dmm: ["scpi", { ...(await meter.listen()), trace: true }],
      pt: ["hart", { ...(await loop.listen()), pause: 0 }],
      board: [
        "serial",
        { ...(await loopbackServer((socket) => socket.pipe(socket))), framing: "cobs", protocol: "board.json" },
      ],
      oven: [
        "modbus",
        {
          ...(await loopbackServer((socket) => socket.on("data", (request) => socket.write(modbusReply(request))))),
          registers: { temperature: { address: 0, scale: 0.1 } },
        },
      ],
      dut: [
        "ssh",
        {
          ...sshd.address,
          private_key_file: sshd.file("user"),
          host_key: fs.readFileSync(sshd.file("host.pub"), "utf8"),
        },
      ],
    } as const;
    const plugs = Object.entries(configs).map(([name, [driver, config]]) => ({
      name,
      driver,
      config: { ...config, timeout: "30s", connect_timeout: "60s" },
    }));
    const main = [
      { name: "Python", python: "phase:use" },
      { name: "TypeScript", key: "typescript", typescript: "phase.ts:use" },
    ];
    const folder = scratchFolder({
      "procedure.yaml": JSON.stringify({ name: "Drivers", plugs, main }),
      "board.json": JSON.stringify({ packet: container({ id: "u8", data: ["buffer", { countType: "u8" }] }) }),
      "phase.py": PYTHON_PHASE,
      "phase.ts": TYPESCRIPT_PHASE,
      "mistake.ts":
        'import type { Context } from "jigline";\nexport const wrong = ({ oven }: Context<"typescript">) => oven.read("pressure");',
    });
    const { records, events } = await startRun(folder).ended;
    expect(events.filter(({ type }) => type === "phase_finished").map(({ error }) => error ?? "passed")).toEqual([
      "passed",
      "passed",
    ]);
    expect(records[0]?.outcome).toBe("PASS");
    expect(records[0]?.logs?.map(({ message }) => message).join("\n")).toMatch(/> "MEAS:VOLT\?\\n"\n.*< "3.3E\+0\\n"/);

    await jiglineIn(folder, "types", ".");
    const compiled = await startProgram(process.execPath, [packagePath("node_modules/typescript/bin/tsc")], {
      cwd: folder,
    }).finished;
    expect(compiled.stdout.trim().split("\n")).toEqual([
      expect.stringMatching(/^mistake\.ts.*"pressure".*"temperature"/),
    ]);
  },
);

test("an overload fails a lower limit, and teardown reaches an instrument that a phase hung on", async () => {
  const commands: string[] = [];
  const supply = new ScpiSimulator({
    commands: { "RES?": Infinity, "HANG?": () => new Promise(() => {}), OUTP: ([state = ""]) => commands.push(state) },
  });
  const { port } = await closedAfter(supply).listen();
  const folder = scratchFolder({
    "procedure.yaml": `
name: Insulation
execution: {on_first_failure: continue}
plugs: [{name: Meter, driver: scpi, config: {timeout: 1h}}]
main:
  - {name: Measure, typescript: "phases.ts:measure", measurements: [{name: Ohms, min: 1000000}]}
  - {name: Hang, typescript: "phases.ts:hang", timeout: 300ms}
teardown: [{name: Off, typescript: "phases.ts:off"}]`,
    "data/station.yaml": `plugs: {meter: {config: {host: 127.0.0.1, port: ${port}}}}`,
    "phases.ts": `
export async function measure({ meter, measurements }) { measurements.ohms = Number(await meter.query("RES?")); }
export async function hang({ meter }) { await meter.query("HANG?"); }
export async function off({ meter }) { await meter.write("OUTP OFF"); await meter.waitUntilComplete(); }`,
  });
  const { events } = await startRun(folder).ended;
  expect(events.filter(({ type }) => type === "phase_finished").map(({ outcome }) => outcome)).toEqual([
    "FAIL",
    "TIMEOUT",
    "PASS",
  ]);
  expect(commands).toEqual(["OFF"]);
});

test("check names each fault in a driver's config, and leaves secrets and wiring to the station", async () => {
  const folder = scratchFolder({
    "procedure.yaml": `name: Check
plugs:
  - {name: A, driver: scpi, config: {prot: 5025, timeout: 1.5s}}
  - {name: B, driver: modbus, config: {registers: {t: {address: 1, type: f16}}}}
  - {name: C, driver: ssh, config: {password: {secret: unit}, port: {secret: port}}}
main: [{name: Nothing}]`,
  });
  const { code, stderr } = await jiglineIn(folder, "check", ".");
  expect(code).toBe(2);
  expect(stderr).toMatch(/3:38.*Unknown key "prot".*Did you mean "port"/s);
  expect(stderr).toMatch(/"timeout" must be whole milliseconds.*"type" cannot be "f16"/s);
  expect(stderr).not.toMatch(/procedure\.yaml:5/);
});

test("the library loads the packages behind a driver only when that driver is used", async () => {
  const script = `await import(${JSON.stringify(packagePath("dist/devices.js"))});
    const { createRequire } = await import("node:module");
    console.log(Object.keys(createRequire(${JSON.stringify(path.resolve("any"))}).cache).length);`;
  expect(await startProgram(process.execPath, ["--input-type=module", "-e", script]).finished).toMatchObject({
    stdout: "0\n",
  });
});
