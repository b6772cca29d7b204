import { afterEach, describe, expect, test, vi } from "vitest";
import { container, hex } from "../../../e2e/support/codec.ts";
import { MockAdapter } from "../../../e2e/support/mock-serial-port.ts";
import { lacks } from "../../../e2e/support/peers.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { closedAfter, memoryLog, ScriptedWire, serialCable } from "../../../e2e/support/wires.ts";
import { bytes, record, u8 } from "../../codec/index.ts";
import * as devices from "../index.ts";

const { HART_COMMANDS, Hart, HartSimulator, SimulatedHartDevice, encodeHartFrame } = devices;

function loop(
  states: Partial<devices.HartDeviceState>[] = [{}],
  config: devices.HartConfig = {},
  context: devices.HartContext = {},
) {
  const simulator = closedAfter(
    new HartSimulator({ devices: states.map((state) => new SimulatedHartDevice(state)), echo: true }),
  );
  const hart = closedAfter(
    new Hart({ pause: 0, ...config }, { transport: simulator.transport(), log: memoryLog(), ...context }),
  );
  return { simulator, hart, device: simulator.devices[0] as devices.SimulatedHartDevice };
}

/** Runs the clock until `work` settles, so that a test can wait out HART's timers in no time. */
async function inFakeTime<T>(work: () => Promise<T>): Promise<T> {
  if (!vi.isFakeTimers()) vi.useFakeTimers();
  let isSettled = false;
  const result = work().finally(() => {
    isSettled = true;
  });
  result.catch(() => {});
  while (!isSettled) await vi.advanceTimersByTimeAsync(20);
  return result;
}

afterEach(() => vi.useRealTimers());

const IDENTITY_5 = "fe 1234 07 05 01 01 08 00 000056";
const reply = (command: number, body: string, changes: Partial<devices.HartFrame> = {}) =>
  encodeHartFrame({
    type: "reply",
    long: true,
    primary: true,
    burst: false,
    address: 0x1234000056,
    command,
    body: hex(body),
    ...changes,
  });
const identityReply = reply(0, `0000 ${IDENTITY_5}`, { long: false, address: 0 });

/** A device that answers command 0 only in a short frame, and everything else with `answer`. */
function scripted(...answer: Buffer[]) {
  const wire = new ScriptedWire((request) =>
    request.subarray(-5).equals(hex("0280000082")) ? identityReply : Buffer.concat(answer),
  );
  return { wire, hart: new Hart({ pause: 0 }, { transport: wire, log: memoryLog() }) };
}

describe.each([5, 6, 7] as const)("a HART %i device", (hartRevision) => {
  test("is found, configured and read", async () => {
    const { hart, device } = loop([{ hartRevision, expandedDeviceType: 0xf9fd, manufacturerId: 0x6001, process: 5 }]);
    const identity = await hart.identify();
    expect(identity).toMatchObject({
      hart_revision: hartRevision,
      unique_id: "39fd000056",
      manufacturer_id: hartRevision === 7 ? 0x6001 : 0xf9,
    });
    expect(identity.change_counter).toBe(hartRevision === 5 ? undefined : 0);
    await hart.writeRange(0, 1000, "kPa");
    await hart.writePrimaryUnit("mbar");
    await hart.writeDamping(1.5);
    await hart.writeTag("PT-1", { descriptor: "INLET", date: "2026-03-02" });
    await hart.writeTag("PT-2");
    await hart.writeMessage("THIRTY-TWO CHARACTERS, ALL USED!");
    await hart.writeAssemblyNumber(0xabcdef);
    expect(await hart.readOutput()).toMatchObject({
      unit: "mbar",
      lower: 0,
      upper: 10_000,
      damping_s: 1.5,
      write_protect: "no",
    });
    expect(await hart.readTag()).toMatchObject({ tag: "PT-2", descriptor: "INLET", date: "2026-03-02" });
    expect((await hart.readMessage()).message).toBe("THIRTY-TWO CHARACTERS, ALL USED!");
    expect((await hart.readAssemblyNumber()).assembly_number).toBe(0xabcdef);
    expect(await hart.readSensor()).toMatchObject({ unit: "bar", upper_limit: 25 });
    expect(await hart.readLoopCurrent()).toMatchObject({
      current_ma: 12,
      percent_of_range: 50,
      status: { configuration_changed: true },
    });
    expect(await hart.readDynamicVariables()).toMatchObject({
      primary: { unit: "mbar", value: 5000 },
      secondary: { unit: "degC" },
    });
    expect((await hart.readVariables([1])).slots).toEqual([{ code: 1, unit: "degC", value: 23 }]);
    expect((await hart.clearConfigurationChanged()).status.configuration_changed).toBe(false);
    await hart.writeReplyPreambles(9);
    await hart.writePollAddress(3);
    expect(device.state).toMatchObject({ pollAddress: 3, loopCurrentOn: false, replyPreambles: 9 });
    expect((await hart.selfTest()).response).toBe("success");
    expect((await hart.reset()).status.cold_start).toBe(true);
  });

  test("has the later commands only if its revision does", async () => {
    const { hart } = loop([{ hartRevision }]);
    if (hartRevision === 5)
      return expect(hart.readLongTag()).rejects.toMatchObject({ response: "command_not_implemented" });
    await hart.writeLongTag("Kessel Süd");
    expect((await hart.readLongTag()).long_tag).toBe("Kessel Süd");
    expect(await hart.readLoopConfiguration()).toMatchObject({ poll_address: 0, loop_current_mode: "on" });
    expect(await hart.readClassifications()).toMatchObject({ primary: "pressure", secondary: "temperature" });
    const { slots, time } = await hart.readDeviceVariables([245, 99]);
    expect(slots).toMatchObject([
      { unit: "mA", value: 4, status: { quality: "good" } },
      { unit: "not_used", value: Number.NaN, status: { quality: "bad" } },
    ]);
    expect(time === undefined).toBe(hartRevision === 6);
  });
});

test("devices on one loop are discovered, and picked by address, id or tag", async () => {
  const { hart } = loop(
    [1, 2, 40].map((number) => ({
      pollAddress: number,
      deviceId: number,
      process: number / 10,
      tag: `T${number}`,
      longTag: `L${number}`,
    })),
  );
  const found = await inFakeTime(() => hart.discover({ last: 41 }));
  expect(found.map(({ poll_address }) => poll_address)).toEqual([1, 2, 40]);
  for (const [selector, value] of [
    [{ pollAddress: 40 }, 4],
    [{ tag: "T2" }, 0.2],
    [{ longTag: "L1" }, 0.1],
    [{ uniqueId: "1234000028" }, 4],
  ] as const) {
    expect(await inFakeTime(() => hart.identify(selector).then(() => hart.readPrimaryVariable()))).toMatchObject({
      value,
    });
  }
  await expect(inFakeTime(() => hart.identify({ tag: "NOBODY" }))).rejects.toThrow(/tagged "NOBODY".*4 attempts/);
  await expect(inFakeTime(() => hart.readPrimaryVariable())).rejects.toThrow(/NOBODY/);
  await expect(hart.identify({ poll_address: 1 } as object)).rejects.toMatchObject({
    suggestion: 'Did you mean "pollAddress"?',
  });
});

test("a new unit in the fixture is found by the call after the one that missed the old", async () => {
  const { hart, simulator } = loop();
  await inFakeTime(() => hart.identify());
  simulator.devices[0] = new SimulatedHartDevice({ deviceId: 7, process: 7 });
  await expect(inFakeTime(() => hart.readPrimaryVariable())).rejects.toMatchObject({ code: "device_timeout" });
  expect(await inFakeTime(() => hart.readPrimaryVariable())).toMatchObject({ value: 7 });
});

test("response codes have names, a warning keeps its data, and status is kept for each master", async () => {
  const { hart, device, simulator } = loop([{ additionalStatus: hex("010000000000 08 00 00") }]);
  const secondary = closedAfter(new Hart({ master: "secondary", pause: 0 }, { transport: simulator.transport() }));
  await expect(hart.writeRange(0, 99, "bar")).rejects.toMatchObject({
    name: "HartError",
    responseCode: 11,
    response: "upper_too_high",
  });
  await expect(hart.trimCurrentZero(4)).rejects.toThrow(/not_in_fixed_current_mode/);
  await expect(hart.trimCurrentZero(Number.NaN)).rejects.toThrow(/finite/);
  expect(await hart.writeRange(0, 0.1, "bar")).toMatchObject({ upper: 0.1, response: "span_too_small" });
  const more = await hart.readAdditionalStatus();
  expect(more).toMatchObject({ extended_status: { failure: true }, status: { more_status: true } });
  await hart.readAdditionalStatus({ acknowledge: more.bytes });
  expect((await hart.clearConfigurationChanged()).status).toMatchObject({
    configuration_changed: false,
    more_status: false,
  });
  expect((await secondary.readPrimaryVariable()).status).toMatchObject({
    configuration_changed: true,
    more_status: true,
  });
  device.state.writeProtected = true;
  await expect(hart.writeMessage("A")).rejects.toThrow(/write_protected/);
});

test("an error reply with no data is that error, for every command", async () => {
  const { hart, simulator } = loop();
  await hart.identify();
  simulator.inject({ kind: "response_code", code: 64, times: Infinity });
  for (const number of [...Object.values(HART_COMMANDS).map((command) => command.number), 200, 533]) {
    await expect(hart.command(number, hex(""))).rejects.toMatchObject({
      command: number,
      response: "command_not_implemented",
    });
  }
});

test("device-specific commands work by definition, by ProtoDef type and as raw bytes, with 16-bit numbers too", async () => {
  const readMemory = devices.defineHartCommand({
    number: 533,
    request: record({ count: u8 }),
    reply: record({ memory: bytes(u8) }),
  });
  const types = { ask: container({ count: "u8" }), answer: container({ memory: ["buffer", { countType: "u8" }] }) };
  const commands = { read_memory: { number: 533, request: "ask", reply: "answer", codes: { 3: "too_many_bytes" } } };
  const folder = scratchFolder({ "device.json": JSON.stringify({ types }) });
  const { hart, device } = loop([{}], { protocol: "device.json", commands }, { folder });
  device.on(readMemory, ({ count }, { refuse }) =>
    count > 250 ? refuse("value_too_large") : { memory: Buffer.alloc(count, 0xff) },
  );
  expect((await hart.send(readMemory, { count: 250 })).value.memory).toEqual(Buffer.alloc(250, 0xff));
  expect((await hart.command("read_memory", { count: 1 })).value).toEqual({ memory: hex("ff") });
  expect((await hart.command(533, hex("02"))).data).toEqual(hex("02ffff"));
  await expect(hart.command("read_memory", { count: 251 })).rejects.toThrow(/too_many_bytes/);
  await expect(hart.command(533, hex(""))).rejects.toThrow(/too_few_data_bytes/);
  await expect(hart.command("read_memroy")).rejects.toMatchObject({ suggestion: 'Did you mean "read_memory"?' });
});

test.each(["silence", "lost_reply", "bad_check", "truncated", "communication_error"] as const)(
  "%s is retried three times and no more",
  async (kind) => {
    const { hart, simulator } = loop([{ process: 2 }]);
    simulator.inject({ kind, times: 3, command: 1 });
    expect(await inFakeTime(() => hart.readPrimaryVariable())).toMatchObject({ value: 2 });
    simulator.inject({ kind, times: 4, command: 1 });
    await expect(inFakeTime(() => hart.readPrimaryVariable())).rejects.toThrow(/command 1 in 4 attempts/);
  },
);

test("a trim whose reply is lost is not applied twice, unless the device said that it never got it", async () => {
  const { hart, simulator, device } = loop([{ currentError: { zero: 0.25, full: 0 }, fixedCurrent: 4 }]);
  simulator.inject({ kind: "communication_error", command: 45 });
  simulator.inject({ kind: "lost_reply", command: 45 });
  await expect(inFakeTime(() => hart.trimCurrentZero(4.25))).rejects.toMatchObject({
    suggestion: expect.stringMatching(/may have run/),
  });
  expect(device.loopCurrent).toBe(4);
  simulator.inject({ kind: "silence", command: 45 });
  expect(await inFakeTime(() => hart.trimCurrentZero(4, { retry: true }))).toMatchObject({ response: "success" });
});

test.each(["busy", "delayed_response"] as const)("%s outlasts the retries, but not its own deadline", async (kind) => {
  const { hart, simulator } = loop([{}], { busy_timeout: "5s" });
  simulator.inject({ kind, times: 10, command: 43 });
  expect(await inFakeTime(() => hart.zeroPrimaryVariable())).toMatchObject({ response: "success" });
  simulator.inject({ kind, times: Infinity });
  await expect(inFakeTime(() => hart.zeroPrimaryVariable())).rejects.toThrow(
    /still answers command 43 .* after 5000 ms/,
  );
});

test("a late reply is not taken for the next reading", async () => {
  const { hart, simulator, device } = loop([{ process: 1 }]);
  simulator.inject({ kind: "late", delayMs: 700, command: 1 });
  expect(await inFakeTime(() => hart.readPrimaryVariable())).toMatchObject({ value: 1 });
  device.state.process = 2;
  simulator.inject({ kind: "late", delayMs: 400, command: 1 });
  expect(await inFakeTime(() => hart.readPrimaryVariable())).toMatchObject({ value: 2 });
});

test("only the reply to this master, address and command is taken, whatever its burst bit and extra bytes", async () => {
  const wrong = "0000 07 3f800000";
  const { hart, wire } = scripted(
    reply(1, wrong, { type: "request" }),
    reply(1, wrong, { type: "burst" }),
    reply(1, wrong, { primary: false }),
    reply(1, wrong, { address: 0x1234000057 }),
    reply(2, wrong),
    reply(1, ""),
    Buffer.concat([reply(1, "0000 20 42f6e666 beef", { burst: true }).subarray(3), hex("0000")]),
  );
  expect(await hart.readPrimaryVariable()).toMatchObject({ unit: "degC", value: 123.45 });
  expect(wire.written).toEqual([hex(`${"ff".repeat(15)} 0280000082`), hex(`${"ff".repeat(7)} 82 9234000056 01 00 73`)]);
  await expect(scripted(reply(1, "0000 20 42f6")).hart.readPrimaryVariable()).rejects.toThrow(/malformed/);
});

test("a bursting device is heard, and can still be asked", async () => {
  vi.useFakeTimers();
  const { hart, simulator, device } = loop([{ process: 3 }]);
  simulator.startBurst(device, { command: 3, everyMs: 100 });
  expect(await inFakeTime(() => hart.nextBurst())).toMatchObject({
    command: 3,
    unique_id: "1234000056",
    value: { primary: { value: 3 } },
  });
  expect(await inFakeTime(() => hart.readPrimaryVariable())).toMatchObject({ value: 3 });
  simulator.stopBurst();
  await expect(inFakeTime(() => hart.nextBurst({ timeout: "1s" }))).rejects.toThrow(/No burst frame/);
});

test("a reply that takes two seconds on the wire is waited for", async () => {
  const long = devices.defineHartCommand({ number: 130, request: devices.noData, reply: bytes(253) });
  const simulator = new HartSimulator({
    paced: true,
    devices: [new SimulatedHartDevice().on(long, () => Buffer.alloc(253, 1))],
  });
  const hart = new Hart({ retries: 0 }, { transport: simulator.transport() });
  expect((await inFakeTime(() => hart.command(130))).data).toHaveLength(253);
});

test.each(["high", "low"] as const)(
  "RTS is %s from before the first byte until just after the last, even on a cancel",
  async (active) => {
    vi.useFakeTimers();
    const modem = Object.assign(new MockAdapter(), { drainMs: 500 });
    const keyed = active === "high";
    const transport = devices.serialTransport({ path: "COM3", dtr: false }, modem);
    const hart = new Hart({ keying: { active, lead: "30ms", tail: "2ms" }, retries: 0 }, { transport });
    // The modem is deaf while it is keyed, and the device answers 5 ms after the request's 20 bytes.
    modem.onWrite = () => setTimeout(() => modem.lines.rts !== keyed && modem.say(identityReply), 184 + 5);
    expect(await inFakeTime(() => hart.identify())).toMatchObject({ device_id: 0x56 });
    const [key, write, release] = modem.events.slice(-3);
    expect([key?.what, write?.what, release?.what]).toEqual([`rts ${keyed}`, "write", `rts ${!keyed}`]);
    expect((write?.at ?? 0) - (key?.at ?? 0)).toBeGreaterThanOrEqual(30);
    expect((release?.at ?? 0) - (write?.at ?? 0)).toBeGreaterThanOrEqual(184);
    const cancel = new AbortController();
    modem.onWrite = () => setTimeout(() => cancel.abort(new Error("stop")), 50);
    await expect(inFakeTime(() => hart.readPrimaryVariable({ signal: cancel.signal }))).rejects.toThrow("stop");
    expect(modem.lines).toEqual({ dtr: false, rts: !keyed });
  },
);

test("the simulator answers a good request after any mangled one", async () => {
  const good = hex("ffffffffff 82 9234000056 01 00 73");
  for (const mangled of ["82 9234000056 00 01 73", "82 9234000056 00 c8 73", "82 9234", "82 9234000056 01 00 74"]) {
    const parser = new devices.HartFrameParser();
    const replies: devices.ParsedFrame[] = [];
    const receiver = { data: (chunk: Buffer) => replies.push(...parser.push(chunk)), lost: () => {} };
    const master = closedAfter(await new HartSimulator().transport().connect(receiver, new AbortController().signal));
    await master.write(Buffer.concat([hex(`ffffffffff ${mangled}`), good]));
    await expect.poll(() => replies.at(-1)?.body.length).toBe(7);
    for (const { body } of replies.slice(0, -1)) expect(body).toEqual(hex("8800"));
  }
});

test.skipIf(lacks("socat"))(
  "the master and the simulator meet on a serial port at 1200 baud, with noise and echo",
  async () => {
    const { near, far } = await serialCable();
    const simulator = closedAfter(
      new HartSimulator({ devices: [new SimulatedHartDevice({ process: 1.5 })], echo: true, paced: true }),
    );
    await simulator.serveSerial({ path: far });
    simulator.inject({ kind: "noise", times: Infinity });
    const hart = closedAfter(new Hart({ path: near, timeout: "20s", gap: "5s", short_frames: true }));
    await hart.writePollAddress(5);
    expect(await hart.readPrimaryVariable()).toMatchObject({ unit: "bar", value: 1.5 });
  },
);
