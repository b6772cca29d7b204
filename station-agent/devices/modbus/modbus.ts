import type { z } from "zod";
import { suggestWord } from "../../../core/format/nearest-word.ts";
import { modbusConfig } from "../../../core/format/schema/driver-schema.ts";
import { checkConfig } from "../check-config.ts";
import { Device, type DeviceContext } from "../device.ts";
import { DeviceError, misuse, requireWhole } from "../device-error.ts";
import type { CallOptions } from "../timing.ts";
import { type ModbusOptions, ModbusWire } from "./modbus-wire.ts";
import { Register } from "./registers.ts";

export type ModbusConfig = z.input<typeof modbusConfig>;

/** The most that one request can carry. */
const MOST = { readWords: 125, writeWords: 123, readBits: 2000, writeBits: 1968 };
const ADDRESSES = 65_536;

function requireSpan(address: number, count: number, most: number): void {
  requireWhole("The count", count, 1, most);
  requireWhole("The address", address, 0, ADDRESSES - count);
}

function asBit(value: unknown): boolean {
  if (typeof value === "boolean" || value === 0 || value === 1) return Boolean(value);
  throw misuse(`A coil is true or false, not ${String(value)}.`);
}

/** A Modbus client. Addresses are those on the wire, from 0. `Values` gives the type of each named register. */
export class Modbus<Values extends object = Record<string, number | boolean>> extends Device {
  readonly #wire: ModbusWire;
  readonly #registers: Map<string, Register>;

  constructor(config: ModbusConfig = {}, context: DeviceContext = {}) {
    const settings = checkConfig("The modbus driver", modbusConfig, config);
    super(settings.lazy);
    this.#wire = new ModbusWire(settings, context);
    const named = Object.entries(settings.registers);
    this.#registers = new Map(named.map(([name, entry]) => [name, new Register(name, entry, settings.word_order)]));
  }

  open({ signal }: CallOptions = {}): Promise<void> {
    return this.#wire.link.open(signal);
  }

  close(): Promise<void> {
    return this.#wire.link.close();
  }

  /** A named register, scaled. A coil or discrete input reads as 0 or 1; `readAll` gives those as booleans. */
  async read(name: keyof Values & string, options: ModbusOptions = {}): Promise<number> {
    return Number(await this.#value(this.#named(name), options));
  }

  async readAll(options: ModbusOptions = {}): Promise<Values> {
    const entries: [string, number | boolean][] = [];
    for (const register of this.#registers.values())
      entries.push([register.name, await this.#value(register, options)]);
    return Object.fromEntries(entries) as Values;
  }

  /** A value that the register cannot hold exactly is refused, and nothing is sent. */
  async write(name: keyof Values & string, value: number | boolean, options: ModbusOptions = {}): Promise<void> {
    const register = this.#named(name);
    const { table, address, read_only } = register.settings;
    if (read_only || table === "input" || table === "discrete") throw misuse(`The register "${name}" is read-only.`);
    if (table === "coil") return this.writeCoil(address, asBit(value), options);
    const [first = 0, ...rest] = register.encode(value);
    await (rest.length === 0
      ? this.writeRegister(address, first, options)
      : this.writeRegisters(address, [first, ...rest], options));
  }

  async readHoldingRegisters(address: number, count = 1, options: ModbusOptions = {}): Promise<number[]> {
    requireSpan(address, count, MOST.readWords);
    return (await this.#wire.transact(options, (client) => client.readHoldingRegisters(address, count))).data;
  }

  async readInputRegisters(address: number, count = 1, options: ModbusOptions = {}): Promise<number[]> {
    requireSpan(address, count, MOST.readWords);
    return (await this.#wire.transact(options, (client) => client.readInputRegisters(address, count))).data;
  }

  async readCoils(address: number, count = 1, options: ModbusOptions = {}): Promise<boolean[]> {
    requireSpan(address, count, MOST.readBits);
    return (await this.#wire.transact(options, (client) => client.readCoils(address, count))).data.slice(0, count);
  }

  async readDiscreteInputs(address: number, count = 1, options: ModbusOptions = {}): Promise<boolean[]> {
    requireSpan(address, count, MOST.readBits);
    return (await this.#wire.transact(options, (client) => client.readDiscreteInputs(address, count))).data.slice(
      0,
      count,
    );
  }

  async writeRegister(address: number, value: number, options: ModbusOptions = {}): Promise<void> {
    requireSpan(address, 1, 1);
    requireWhole("A register's value", value, 0, 0xffff);
    this.#confirm(
      { address, value },
      await this.#wire.transact(options, (client) => client.writeRegister(address, value)),
    );
  }

  async writeRegisters(address: number, values: readonly number[], options: ModbusOptions = {}): Promise<void> {
    const words = Array.from(values, (value) => requireWhole("A register's value", value, 0, 0xffff));
    requireSpan(address, words.length, MOST.writeWords);
    const reply = await this.#wire.transact(options, (client) => client.writeRegisters(address, words));
    this.#confirm({ address, length: words.length }, reply);
  }

  async writeCoil(address: number, value: boolean, options: ModbusOptions = {}): Promise<void> {
    requireSpan(address, 1, 1);
    const state = asBit(value);
    this.#confirm({ address, state }, await this.#wire.transact(options, (client) => client.writeCoil(address, state)));
  }

  async writeCoils(address: number, values: readonly boolean[], options: ModbusOptions = {}): Promise<void> {
    const states = Array.from(values, asBit);
    requireSpan(address, states.length, MOST.writeBits);
    const reply = await this.#wire.transact(options, (client) => client.writeCoils(address, states));
    this.#confirm({ address, length: states.length }, reply);
  }

  #named(name: string): Register {
    const register = this.#registers.get(name);
    if (register) return register;
    const suggestion = suggestWord(String(name), this.#registers.keys()) ?? 'Name it under "registers" in the config.';
    throw misuse(`There is no register "${name}".`, suggestion);
  }

  async #value(register: Register, options: ModbusOptions): Promise<number | boolean> {
    const { table, address } = register.settings;
    if (table === "coil") return (await this.readCoils(address, 1, options)).includes(true);
    if (table === "discrete") return (await this.readDiscreteInputs(address, 1, options)).includes(true);
    const read = table === "input" ? this.readInputRegisters : this.readHoldingRegisters;
    return register.decode(await read.call(this, address, register.wordCount, options));
  }

  /** A device that clamps a value, or a reply to some other write, must not pass for success. */
  #confirm<Written extends object>(written: Written, confirmed: Written): void {
    if (Object.entries(written).every(([key, value]) => Reflect.get(confirmed, key) === value)) return;
    const [sent, got] = [written, confirmed].map((fields) => JSON.stringify(fields));
    throw new DeviceError("bad_reply", `${this.#wire.link.name} was sent ${sent}, but confirmed ${got}.`);
  }
}
