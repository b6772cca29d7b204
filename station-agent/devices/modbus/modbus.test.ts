import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { hex } from "../../../e2e/support/codec.ts";
import { startProgram } from "../../../e2e/support/command.ts";
import { hasPythonModule, SYSTEM_PYTHON } from "../../../e2e/support/peer-list.ts";
import { lacks } from "../../../e2e/support/peers.ts";
import { closedAfter, loopbackServer, ScriptedWire, SEED, serialCable } from "../../../e2e/support/wires.ts";
import { bytes, crc, record } from "../../codec/index.ts";
import { Modbus, type ModbusConfig, type Transport } from "../index.ts";
import { rtuExchange, tcpExchange } from "./envelopes.ts";

/** Its own payload builder lays out the input registers, so that our idea of word order is not checked against itself. */
const PYMODBUS_SERVER = `
import asyncio, sys
from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock as Block, ModbusServerContext, ModbusSlaveContext
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

big, little = (BinaryPayloadBuilder(byteorder=Endian.Big, wordorder=order) for order in (Endian.Big, Endian.Little))
big.add_16bit_int(-123)
big.add_32bit_float(3.3)
little.add_32bit_uint(100000)
inputs = Block(0, big.to_registers() + little.to_registers())
unit = ModbusSlaveContext(di=Block(0, [0, 1]), co=Block(0, [0] * 16), hr=Block(0, [0] * 16), ir=inputs, zero_mode=True)
context = ModbusServerContext(slaves={7: unit}, single=False)

async def main():
    await ModbusSerialServer(context, framer=ModbusRtuFramer, port=sys.argv[1], baudrate=115200).start()
    server = ModbusTcpServer(context, address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print("port", server.server.sockets[0].getsockname()[1], flush=True)
    await serving

asyncio.run(main())
`;

const registers: ModbusConfig["registers"] = {
  temperature: { table: "input", address: 0, type: "i16", scale: 0.1, unit: "°C" },
  rail: { table: "input", address: 1, type: "f32" },
  hours: { table: "input", address: 3, type: "u32", word_order: "little" },
  setpoint: { address: 2, scale: 0.1, offset: -40 },
  total: { address: 4, type: "i32" },
  heater: { table: "coil", address: 3 },
  door: { table: "discrete", address: 1 },
};

const modbus = (config: ModbusConfig, transport?: Transport) =>
  closedAfter(new Modbus({ timeout: "30s", registers, ...config }, { transport }));
const rtu = (body: string) =>
  record({ body: bytes(hex(body).length), crc: crc("crc-16/modbus") }).encode({ body: hex(body) });

test.skipIf(lacks("socat") || lacks("pymodbus", hasPythonModule("pymodbus, serial_asyncio")))(
  "pymodbus and this client agree on every table, over TCP and over RTU",
  async () => {
    const { near, far } = await serialCable();
    const server = startProgram(SYSTEM_PYTHON, ["-c", PYMODBUS_SERVER, far]);
    onTestFinished(async () => void (await server.stop()));
    const [, port] = await server.waitFor(/port (\d+)\n/);
    const overTcp = modbus({ host: "127.0.0.1", port: Number(port), unit_id: 7 });
    const overRtu = modbus({ path: near, baud_rate: 115_200, unit_id: 7 });
    for (const [writer, reader, setpoint, heater] of [
      [overTcp, overRtu, 21.5, true],
      [overRtu, overTcp, -0.1, false],
    ] as const) {
      await Promise.all([
        writer.write("setpoint", setpoint),
        writer.write("total", -2),
        writer.write("heater", heater),
      ]);
      await writer.writeCoils(8, [heater, false, true]);
      expect(await reader.readAll()).toEqual({
        temperature: -12.3,
        rail: 3.3,
        hours: 100_000,
        setpoint,
        total: -2,
        heater,
        door: true,
      });
      expect(await reader.readHoldingRegisters(2, 4)).toEqual([heater ? 615 : 399, 0, 0xffff, 0xfffe]);
      expect(await reader.readCoils(8, 3)).toEqual([heater, false, true]);
      await expect(reader.readHoldingRegisters(100)).rejects.toMatchObject({ name: "ModbusError", exception: 2 });
    }
  },
);

test("a value that a register cannot hold is refused, and nothing is sent", async () => {
  const wire = new ScriptedWire();
  const oven = modbus({}, wire);
  for (const value of [-40.1, 6513.6, 20.05, Number.NaN, true])
    await expect(oven.write("setpoint", value)).rejects.toThrow(/cannot hold/);
  await expect(oven.write("rail", 1)).rejects.toThrow(/read-only/);
  await expect(oven.write("heater", 2)).rejects.toThrow(/true or false/);
  await expect(oven.writeRegister(0, 65_536)).rejects.toThrow(/0 to 65535/);
  await expect(oven.readHoldingRegisters(65_535, 2)).rejects.toThrow(/address/);
  await expect(oven.readHoldingRegisters(0, 126)).rejects.toThrow(/count/);
  await expect(oven.read("temprature")).rejects.toMatchObject({ suggestion: 'Did you mean "temperature"?' });
  expect(wire.written).toEqual([]);
});

describe("over RTU", () => {
  test("noise, another unit's reply and a bad CRC are passed over", async () => {
    const wire = new ScriptedWire(() =>
      Buffer.concat([hex("0103ff"), rtu("02 03 02 0001"), hex("01 03 02 0002 0000"), rtu("01 03 02 0003")]),
    );
    expect(await modbus({}, wire).readHoldingRegisters(0)).toEqual([3]);
    expect(wire.written).toEqual([hex("01 03 0000 0001 840a")]);
  });

  test("an echo is never the reply, even where it has the reply's very shape", async () => {
    const echoing = (reply: Buffer = hex("")) => new ScriptedWire((request) => Buffer.concat([request, reply]));
    await expect(modbus({ echo: true }, echoing()).writeRegister(1, 2, { timeout: 20 })).rejects.toMatchObject({
      code: "device_timeout",
    });
    await expect(modbus({ echo: true }, echoing(rtu("01 86 03"))).writeRegister(1, 2)).rejects.toMatchObject({
      exception: 3,
    });
    const wire = echoing(rtu("01 01 03 ffffff"));
    const unaware = modbus({}, wire);
    expect(await unaware.readCoils(0x0300, 24)).toEqual(Array(24).fill(true));
    wire.answer = (request) => Buffer.concat([request, rtu("01 86 04")]);
    await expect(unaware.writeRegister(1, 2)).rejects.toMatchObject({ exception: 4 });
  });

  test("a late reply is let go by, and a write that is confirmed otherwise is an error", async () => {
    const wire = new ScriptedWire();
    const oven = modbus({ timeout: 100 }, wire);
    await expect(oven.readHoldingRegisters(0)).rejects.toThrow(/no valid reply/);
    wire.answer = () => rtu("01 03 02 0002");
    const next = oven.readHoldingRegisters(1);
    wire.say(rtu("01 03 02 0001"));
    expect(await next).toEqual([2]);
    wire.answer = () => rtu("01 06 0001 0064");
    await expect(oven.writeRegister(1, 500)).rejects.toThrow(/but confirmed/);
  });
});

test("over TCP, a reply to another transaction is passed over, and another protocol is named", async () => {
  const stale = hex("7777 0000 0005 01 03 02 0001");
  const server = await loopbackServer((socket) =>
    socket.on("data", (request) =>
      socket.write(Buffer.concat([stale, request.subarray(0, 2), hex("0000 0005 01 03 02 0002")])),
    ),
  );
  expect(await modbus(server).readHoldingRegisters(0)).toEqual([2]);
  const web = await loopbackServer((socket) => socket.on("data", () => socket.write("HTTP/1.1 400 Bad Request\r\n")));
  await expect(modbus(web).readHoldingRegisters(0)).rejects.toThrow(/not Modbus TCP/);
});

test("a reply is found behind any noise and wherever it is cut", () => {
  const [request, reply] = [rtu("01 03 0000 0001"), rtu("01 03 02 1234")];
  const property = fc.property(fc.uint8Array({ maxLength: 900, size: "max" }), fc.nat(6), (noise, cut) => {
    const [serial, socket] = [rtuExchange(request, false, () => {}), tcpExchange(request, 1)];
    const packet = hex("0001 0000 0005 01 03 02 1234");
    expect([Buffer.from(noise), reply.subarray(0, cut), reply.subarray(cut)].map(serial.receive)).toEqual([
      undefined,
      undefined,
      reply,
    ]);
    expect([packet.subarray(0, cut + 4), packet.subarray(cut + 4)].map(socket.receive)).toEqual([undefined, reply]);
  });
  fc.assert(property, { seed: SEED });
});
