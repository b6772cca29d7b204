import { afterEach, describe, expect, test, vi } from "vitest";
import { container, hex } from "../../../e2e/support/codec.ts";
import { MockAdapter } from "../../../e2e/support/mock-serial-port.ts";
import { lacks } from "../../../e2e/support/peers.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { closedAfter, loopbackServer, memoryLog, ScriptedWire, serialCable } from "../../../e2e/support/wires.ts";
import { constant, crc, record, u8 } from "../../codec/index.ts";
import { type SerialConfig, type SerialContext, SerialDevice, serialTransport } from "../index.ts";

const device = (config: SerialConfig, context: SerialContext = {}) =>
  closedAfter(new SerialDevice({ timeout: "30s", ...config }, { log: memoryLog(), ...context }));

async function bothEnds(config: SerialConfig = {}) {
  const cable = await serialCable();
  const [near, far] = [device({ path: cable.near, ...config }), device({ path: cable.far, ...config })];
  await Promise.all([near.open(), far.open()]);
  return { cable, near, far };
}

afterEach(() => vi.useRealTimers());

describe.skipIf(lacks("socat"))("on a pseudo-terminal", () => {
  test("every byte value crosses intact, and a message sent just before closing arrives", async () => {
    const { near, far } = await bothEnds({ framing: "slip", baud_rate: 115_200 });
    const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    await near.send(everyByte);
    await near.close();
    expect(await far.receive()).toEqual(everyByte);
  });

  test("unplugging ends a wait with a clear error, and the port is used again once it is back", async () => {
    const { cable, near } = await bothEnds();
    const waiting = expect(near.receive()).rejects.toMatchObject({
      code: "device_disconnected",
      message: expect.stringMatching(/unplugged/),
    });
    await cable.unplug();
    await waiting;
    await expect(near.send("x")).rejects.toMatchObject({
      name: "ConnectionError",
      message: expect.stringContaining(cable.near),
    });
    const far = device({ path: (await serialCable(cable.folder)).far });
    await far.open();
    await near.send("back");
    expect(await far.receive()).toBe("back");
  });

  test("a port that is in use says so", async () => {
    const { cable } = await bothEnds();
    await expect(device({ path: cable.near }).open()).rejects.toMatchObject({
      suggestion: expect.stringMatching(/other program/),
    });
  });
});

describe("on an adapter with faults", () => {
  test("an unplugging that the driver keeps quiet about is noticed with no write", async () => {
    const adapter = new MockAdapter();
    const port = device({}, { transport: serialTransport({ path: "COM3" }, adapter) });
    await port.open();
    adapter.isPluggedIn = false;
    await expect(port.receive()).rejects.toMatchObject({ code: "device_disconnected" });
    expect(adapter.events.at(-1)?.what).toBe("close");
  });

  test("changing one control line never moves the other", async () => {
    const adapter = new MockAdapter();
    const port = device({}, { transport: serialTransport({ path: "COM3", dtr: false }, adapter) });
    await port.setLines({ rts: false });
    expect(adapter.lines).toEqual({ dtr: false, rts: false });
    await port.setLines({ dtr: true });
    expect(adapter.lines).toEqual({ dtr: true, rts: false });
  });

  test.each([
    { drainMs: 0, last: ["write", "close"] },
    { drainMs: 60_000, last: ["flush", "close"] },
  ])("closing waits for the wire, but not for a drain of $drainMs ms", async ({ drainMs, last }) => {
    vi.useFakeTimers();
    const adapter = Object.assign(new MockAdapter(), { drainMs });
    const port = new SerialDevice({}, { transport: serialTransport({ path: "COM3", baud_rate: 1000 }, adapter) });
    await port.sendBytes(Buffer.alloc(50));
    await Promise.all([port.close(), vi.advanceTimersByTimeAsync(5000)]);
    expect(adapter.events.slice(-2).map(({ what }) => what)).toEqual(last);
    expect((adapter.events.at(-1)?.at ?? 0) - (adapter.events[1]?.at ?? 0)).toBeGreaterThanOrEqual(500);
  });

  test("a USB port is found by its ids at each connection, and never guessed among several", async () => {
    const adapter = new MockAdapter();
    const ftdi = (path: string, serialNumber: string) => ({ path, serialNumber, vendorId: "0403", productId: "6001" });
    const by = (usb: object) => device({}, { transport: serialTransport({ usb }, adapter) });
    adapter.ports = [{ path: "COM1" }, ftdi("COM3", "A"), ftdi("COM4", "B")];
    await expect(by({ vendor_id: 0x403, product_id: 6001 }).open()).rejects.toThrow(/Several.*COM3.*COM4/);
    await expect(by({ vendor_id: "10C4" }).open()).rejects.toMatchObject({
      suggestion: expect.stringContaining("0403:6001 A"),
    });
    const port = by({ vendor_id: "0403", serial_number: "B" });
    await port.open();
    await port.close();
    adapter.ports = [ftdi("COM9", "B")];
    await port.open();
    expect(adapter.events.map(({ what }) => what)).toEqual(["open COM4", "close", "open COM9"]);
  });
});

test("a query skips what came before it, and what does not match goes to its subscribers", async () => {
  const transport = new ScriptedWire(() => "EVENT door\r\nOK 5\r\n");
  const log = memoryLog();
  const port = device({ trace: true }, { transport, log });
  await port.open();
  port.subscribe("events", { $prefix: "EVENT" });
  transport.say("OK stale\n");
  expect(await port.query("VOLTS?", { match: { $prefix: "OK" } })).toBe("OK 5");
  expect(await port.receive({ queue: "events" })).toBe("EVENT door");
  expect(log.lines).toEqual(['wire < "OK stale\\n"', 'wire > "VOLTS?\\n"', 'wire < "EVENT door\\r\\nOK 5\\r\\n"']);
});

test("with a ProtoDef file, messages are objects, and a damaged one is an error in its place", async () => {
  const types = { packet: container({ id: "u8", millivolts: "u16" }) };
  const folder = scratchFolder({ "board.json": JSON.stringify({ types }) });
  const transport = new ScriptedWire(() => hex("c0 0213 c0 021388 c0"));
  const port = device({ protocol: "board.json", framing: "slip" }, { transport, folder });
  await expect(port.send({ id: 256, millivolts: 0 })).rejects.toMatchObject({ field: "id" });
  await port.send({ id: 1, millivolts: 0xc0 });
  expect(transport.written).toEqual([hex("c0 01 00dbdc c0")]);
  await expect(port.receive()).rejects.toMatchObject({ code: "bad_reply" });
  expect(await port.receive()).toEqual({ id: 2, millivolts: 5000 });
});

test("messages that frame themselves are found again after noise", async () => {
  const packet = record({ sync: constant(u8, 0x7e), value: u8, crc: crc("crc-8") });
  const transport = new ScriptedWire(() => Buffer.concat([hex("00 7e 7e"), packet.encode({ value: 5 })]));
  const port = device({}, { transport, codecs: { send: packet, receive: packet } });
  expect(await port.query({ value: 1 }, { match: { sync: 0x7e } })).toMatchObject({ value: 5 });
});

test("a wait ends with its time-out, its signal, the caller's, or the closing of the device", async () => {
  const caller = new AbortController();
  const address = await loopbackServer(() => {});
  const port = device(address);
  await expect(port.receive({ timeout: 5 })).rejects.toMatchObject({ code: "device_timeout" });
  await expect(port.query("a", { signal: AbortSignal.timeout(5) })).rejects.toThrow(/aborted/);
  const closing = Promise.allSettled([port.query("running"), port.query("waiting its turn"), port.receive()]);
  await port.receive({ timeout: 5 }).catch(() => port.close());
  expect(await closing).toMatchObject(Array(3).fill({ reason: { code: "cancelled" } }));
  const asked = device(address, { callSignal: () => caller.signal }).query("a");
  setImmediate(() => caller.abort(new Error("the phase stopped")));
  await expect(asked).rejects.toThrow("the phase stopped");
});

test("a peer that takes no bytes cannot hold a write for ever", async () => {
  const port = device(await loopbackServer((socket) => socket.pause()));
  await expect(port.sendBytes(Buffer.alloc(64 * 2 ** 20), { timeout: 50 })).rejects.toMatchObject({
    code: "device_timeout",
  });
});

test.each<[object, RegExp]>([
  [{}, /where the device is/],
  [{ path: "COM3", host: "localhost" }, /both "path" and "host"/],
  [{ path: null, host: "localhost" }, /no "port"/],
  [{ path: "COM3", baudrate: 9600 }, /Unknown key "baudrate".*Did you mean "baud_rate"/],
  [{ path: "COM3", timeout: "1.5s" }, /"timeout" must be whole milliseconds/],
  [{ usb: { vendor_id: 4e8 } }, /four hex digits/],
])("the config %o is refused", (config, reason) => {
  expect(() => new SerialDevice(config)).toThrow(reason);
});
