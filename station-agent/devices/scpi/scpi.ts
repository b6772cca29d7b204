import type { z } from "zod";
import { isJiglineError } from "../../../core/errors/error.ts";
import { scpiConfig } from "../../../core/format/schema/driver-schema.ts";
import { checkConfig } from "../check-config.ts";
import { Device, type DeviceContext } from "../device.ts";
import { DeviceError, misuse, requireOptions } from "../device-error.ts";
import { type CallOptions, timeoutOf } from "../timing.ts";
import { showBytes } from "../wire-trace.ts";
import { Conversation, type ScpiSettings } from "./conversation.ts";
import type { ScpiMessage } from "./message-reader.ts";
import { answers } from "./owed-replies.ts";
import * as values from "./values.ts";

export type ScpiConfig = z.input<typeof scpiConfig>;

export interface QueuedError {
  code: number;
  message: string;
}

export interface ScpiIdentity {
  manufacturer: string;
  model: string;
  serial_number: string;
  firmware: string;
}

/** A faulty instrument can report the same error for ever. */
const MOST_ERRORS = 100;

/** The instrument's error queue was not empty. */
export class ScpiError extends DeviceError {
  constructor(
    source: string,
    readonly errors: QueuedError[],
  ) {
    super(
      "device_refused",
      `${source} reports ${errors.map(({ code, message }) => `${code} "${message}"`).join(", ")}.`,
    );
  }
}

/** A SCPI instrument on a raw socket or a serial port. */
export class Scpi extends Device {
  readonly #settings: ScpiSettings;
  readonly #talk: Conversation;

  constructor(config: ScpiConfig = {}, context: DeviceContext = {}) {
    const settings = checkConfig("The scpi driver", scpiConfig, config);
    super(settings.lazy);
    this.#settings = settings;
    this.#talk = new Conversation(settings, context);
  }

  open({ signal }: CallOptions = {}): Promise<void> {
    return this.#talk.link.open(signal);
  }

  close(): Promise<void> {
    return this.#talk.link.close();
  }

  write(command: string, options: CallOptions = {}): Promise<void> {
    return this.#exchange(options, (ms, signal) => this.#talk.send(command, ms, signal));
  }

  /** Sends `command`, and then `data` as a block: `writeBlock("DATA:DAC VOLATILE,", bytes)`. */
  async writeBlock(command: string, data: Uint8Array, options: CallOptions = {}): Promise<void> {
    if (!(data instanceof Uint8Array)) throw misuse("The data of a block must be bytes.");
    const header = /[ ,]$/.test(command) ? command : `${command} `;
    await this.#exchange(options, (ms, signal) => this.#talk.send(header, ms, signal, data));
  }

  /** The answer as text. Unless `raw`, an overload in it reads `NaN`, so that parsing it by hand is safe too. */
  async query(command: string, { raw, ...options }: CallOptions & { raw?: boolean } = {}): Promise<string> {
    const text = await this.#askText(command, options);
    return raw ? text : this.#guardText(command, text);
  }

  /** The answer to the query that the call just before it wrote, as `query` gives it. */
  async read(options: CallOptions = {}): Promise<string> {
    const reply = await this.#talk.turn(
      options.signal,
      (signal) => this.#talk.read(this.#timeout(options), signal),
      true,
    );
    return this.#guardText("read", this.#textOf("read", reply));
  }

  async queryNumber(command: string, options: CallOptions = {}): Promise<number> {
    const text = await this.#askText(command, options);
    const [value = Number.NaN] = this.#guard(command, [this.#number(command, text)]);
    return value;
  }

  /** An answer of numbers with commas or semicolons between them. */
  async queryNumbers(command: string, options: CallOptions = {}): Promise<number[]> {
    const fields = (await this.#askText(command, options)).split(/[,;]/);
    return this.#guard(
      command,
      fields.map((field) => this.#number(command, field)),
    );
  }

  async queryBlock(command: string, options: CallOptions = {}): Promise<Buffer> {
    const { text, blocks } = await this.#ask(command, options);
    if (blocks[0] && blocks.length === 1) return blocks[0];
    throw this.#unexpected(command, text, "one binary block");
  }

  /** A block of binary samples, as numbers. */
  async querySamples(
    command: string,
    { type, endian, ...options }: CallOptions & values.SampleFormat = {},
  ): Promise<number[]> {
    const read = values.sampleReader({ type, endian });
    return this.#guard(command, read(await this.queryBlock(command, options)));
  }

  async identify(options: CallOptions = {}): Promise<ScpiIdentity> {
    const fields = (await this.#askText("*IDN?", options)).split(",").map((field) => field.trim());
    const [manufacturer = "", model = "", serial_number = "", ...firmware] = fields;
    return { manufacturer, model, serial_number, firmware: firmware.join(",") };
  }

  /** Waits until the instrument has finished all earlier commands, for up to `completion_timeout`. */
  async waitUntilComplete({ timeout, signal }: CallOptions = {}): Promise<void> {
    const text = await this.#askText("*OPC?", { timeout: timeout ?? this.#settings.completion_timeout, signal });
    if (!answers("*OPC?", text)) throw this.#unexpected("*OPC?", text, "1");
  }

  /** Empties the instrument's error queue, and gives what it held, oldest first. */
  readErrors(options: CallOptions = {}): Promise<QueuedError[]> {
    return this.#talk.turn(options.signal, (signal) => this.#drainErrors(this.#timeout(options), signal));
  }

  /** Throws `ScpiError` unless the error queue is empty. */
  async checkErrors(options: CallOptions = {}): Promise<void> {
    this.#refuseErrors(await this.readErrors(options));
  }

  #timeout(options: CallOptions): number {
    requireOptions(options);
    return timeoutOf(options.timeout, this.#settings.timeout);
  }

  #exchange<T>(options: CallOptions, work: (ms: number, signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.#talk.turn(options.signal, async (signal) => {
      const result = await work(this.#timeout(options), signal);
      if (this.#settings.check_errors && !this.#talk.awaitsRead)
        this.#refuseErrors(await this.#drainErrors(this.#timeout(options), signal));
      return result;
    });
  }

  async #ask(command: string, options: CallOptions): Promise<ScpiMessage> {
    try {
      return await this.#exchange(options, (ms, signal) => this.#talk.ask(command, ms, signal));
    } catch (error) {
      // A bad query gets no answer, and only the error queue says why.
      if (this.#settings.check_errors && isJiglineError(error, "device_timeout")) {
        this.#refuseErrors(await this.readErrors(options).catch(() => []));
      }
      throw error;
    }
  }

  async #askText(command: string, options: CallOptions): Promise<string> {
    return this.#textOf(command, await this.#ask(command, options));
  }

  #textOf(command: string, { text, blocks }: ScpiMessage): string {
    if (blocks.length > 0) throw this.#unexpected(command, text, "text", "Use queryBlock or querySamples.");
    return text.trim();
  }

  async #drainErrors(ms: number, signal: AbortSignal): Promise<QueuedError[]> {
    const errors: QueuedError[] = [];
    while (errors.length < MOST_ERRORS) {
      const { text } = await this.#talk.ask("SYST:ERR?", ms, signal);
      const [number = "", ...words] = values.splitOutsideQuotes(text, ",");
      const code = this.#number("SYST:ERR?", number);
      if (code === 0) break;
      errors.push({ code, message: values.unquoteScpi(words.join(",")) });
    }
    return errors;
  }

  #refuseErrors(errors: QueuedError[]): void {
    if (errors.length > 0) throw new ScpiError(this.#talk.link.name, errors);
  }

  #number(command: string, field: string): number {
    const value = values.parseScpiNumber(field);
    if (value === undefined) throw this.#unexpected(command, field, "a number");
    return value;
  }

  #guard(command: string, numbers: number[]): number[] {
    const { name, log } = this.#talk.link;
    if (numbers.some(values.isOverload)) log.warn(`${name} answered "${command}" with an overload or no reading.`);
    return numbers.map((value) => values.withoutOverload(value, this.#settings.overload));
  }

  #guardText(command: string, text: string): string {
    return values.replaceOverloads(text, (overload) => String(this.#guard(command, [overload])));
  }

  #unexpected(command: string, answer: string, wanted: string, suggestion?: string): DeviceError {
    const isEcho = answer.trim() === command.trim();
    const message = `${this.#talk.link.name} answered "${command}" with ${showBytes(Buffer.from(answer, "latin1"))}, not ${wanted}.`;
    return new DeviceError("bad_reply", message, { suggestion: isEcho ? "It echoes: set echo: true." : suggestion });
  }
}
