import path from "node:path";
import { expect, test } from "vitest";
import { startProgram } from "../../../e2e/support/command.ts";
import { lacks } from "../../../e2e/support/peers.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { closedAfter } from "../../../e2e/support/wires.ts";
import { bytes, constant, lengthOf, record, toEnd, u8, u16be, u32be } from "../../codec/index.ts";
import { Hart, HartSimulator, SimulatedHartDevice, type Transport } from "../index.ts";

const HART_IP_PORT = 5094;
const RAW_IPV4 = 228;

/** tshark knows HART only inside HART-IP, so each frame goes in a UDP packet of a capture file. */
const hartIp = record({
  version: constant(u8, 1),
  type: u8,
  pass_through: constant(u16be, 0x0300),
  sequence: u16be,
  length: lengthOf(u16be, "frame", { adjust: 8 }),
  frame: bytes(toEnd),
});

function captureFile(frames: Buffer[]): Buffer {
  const words = (codec: typeof u16be, ...values: number[]) => Buffer.concat(values.map((value) => codec.encode(value)));
  const packets = frames.flatMap((sent, index) => {
    const frame = sent.subarray(sent.findIndex((byte) => byte !== 0xff));
    const payload = hartIp.encode({ type: index % 2, sequence: index >> 1, frame });
    const size = 28 + payload.length;
    const ip = words(u16be, 0x4500, size, 0, 0, 0x4011, 0, 0x7f00, 1, 0x7f00, 1);
    return [words(u32be, index, 0, size, size), ip, words(u16be, HART_IP_PORT, HART_IP_PORT, size - 20, 0), payload];
  });
  return Buffer.concat([words(u32be, 0xa1b2c3d4, 0x00020004, 0, 0, 65_535, RAW_IPV4), ...packets]);
}

function recorded(inner: Transport, frames: Buffer[]): Transport {
  const noting =
    <Result>(pass: (frame: Buffer) => Result) =>
    (frame: Buffer) => {
      frames.push(frame);
      return pass(frame);
    };
  return {
    ...inner,
    async connect(receiver, signal) {
      const connection = await inner.connect({ ...receiver, data: noting(receiver.data) }, signal);
      return { ...connection, write: noting(connection.write) };
    },
  };
}

async function dissect(frames: Buffer[]): Promise<Record<string, string>[]> {
  const file = path.join(scratchFolder({ "hart.pcap": captureFile(frames) }), "hart.pcap");
  const { stdout } = await startProgram("tshark", ["-n", "-r", file, "-T", "pdml"]).finished;
  expect(stdout).not.toMatch(/_ws\.malformed/);
  const fieldsOf = (packet: string) => [
    ...packet.matchAll(/<field name="hart_ip\.pt\.(?:rsp\.)?(\w+)".*? show="(.*?)"/g),
  ];
  return stdout
    .split("<packet>")
    .slice(1)
    .map((packet) => Object.fromEntries(fieldsOf(packet).map(([, name, value]) => [name, value?.trim()])));
}

test.skipIf(lacks("tshark"))("tshark reads in our frames what the master and the simulator meant", async () => {
  const device = new SimulatedHartDevice({ expandedDeviceType: 0xf9fd, deviceId: 0x95266f, process: 12.5 });
  device.state.otherVariables = [
    { unit: "degC", value: 23 },
    { unit: "V", value: 24 },
    { unit: "Hz", value: 50 },
  ];
  const frames: Buffer[] = [];
  const transport = recorded(new HartSimulator({ devices: [device] }).transport(), frames);
  const hart = closedAfter(new Hart({ pause: 0, timeout: "60s" }, { transport }));
  const script: [command: number, call: () => Promise<unknown>, reply: object][] = [
    [
      0,
      () => hart.identify(),
      { expanded_device_type: "0xf9fd", device_id: "95:26:6f", hart_univ_rev: "7", manufacturer_Id: "18" },
    ],
    [1, () => hart.readPrimaryVariable(), { long_address: "b9:fd:95:26:6f", pv_units: "7", pv: "12.5" }],
    [2, () => hart.readLoopCurrent(), { pv_loop_current: "12", pv_percent_range: "50" }],
    [3, () => hart.readDynamicVariables(), { sv_units: "32", sv: "23", tv_units: "58", qv: "50" }],
    [8, () => hart.readClassifications(), { primary_variable_classification: "0x41" }],
    [
      9,
      () => hart.readDeviceVariables([0, 245]),
      { slot0_device_var_value: "12.5", slot1_units: "39", slot1_device_var_status: "0xc0" },
    ],
    [17, () => hart.writeMessage("ALL 32 CHARACTERS ARE USED HERE!"), { message: "ALL 32 CHARACTERS ARE USED HERE!" }],
    [
      18,
      () => hart.writeTag("PT-101", { descriptor: "INLET", date: "2026-03-02" }),
      { tag: "PT-101", descriptor: "INLET", day: "2", month: "3", year: "126" },
    ],
    [11, () => hart.identify({ tag: "PT-101" }), { long_address: "80:00:00:00:00", device_id: "95:26:6f" }],
    [14, () => hart.readSensor(), { upper_transducer_limit: "25", lower_transducer_limit: "-1", minimum_span: "0.25" }],
    [35, () => hart.writeRange(1, 20, "bar"), { length: "11" }],
    [15, () => hart.readOutput(), { pv_upper_range_value: "20", pv_lower_range_value: "1" }],
    [19, () => hart.writeAssemblyNumber(0x010203), { final_assembly_number: "01:02:03" }],
    [22, () => hart.writeLongTag("Boiler inlet"), { tag: "Boiler inlet" }],
    [33, () => hart.readVariables([1]), { slot0_units: "32", slot0_device_var_value: "23" }],
    [48, () => hart.readAdditionalStatus(), { length: "11", device_status: "0x40" }],
    [6, () => hart.writePollAddress(9), { poll_address: "9" }],
    [31, () => hart.command(533).catch(() => {}), { response_code: "64", command_number: "533" }],
  ];
  for (const [, call] of script) await call();
  expect(await dissect(frames)).toMatchObject(
    script.flatMap(([command, , reply]) => [
      { command: String(command), delimiter: command === 0 ? "0x02" : "0x82" },
      { command: String(command), response_code: "0", ...reply },
    ]),
  );
});
