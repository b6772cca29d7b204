import type { z } from "zod";
import { isJiglineError, messageOf } from "../../../core/errors/error.ts";
import { hartConfig } from "../../../core/format/schema/driver-schema.ts";
import { checkConfig } from "../check-config.ts";
import { Device, type DeviceContext } from "../device.ts";
import { requireOptions, requireWhole } from "../device-error.ts";
import { failureText, Notifier } from "../notifier/notifier.ts";
import { type CallOptions, timedOut, timeoutOf, within } from "../timing.ts";
import { CommandTable } from "./command-table.ts";
import type { HartCommand } from "./define-command.ts";
import type { HartFrame } from "./frame.ts";
import { type HartIdentity, identityOf, uniqueIdOf } from "./identity.ts";
import { HartLine, type HartSettings } from "./line.ts";
import { encodeRequest, type HartReply, packCommand, readReply, unpackCommand } from "./message.ts";
import { type Selector, searchFor, selectorIn, type Target, targetOf } from "./selector.ts";
import { Transactions } from "./transactions.ts";

export type HartConfig = z.input<typeof hartConfig>;

export interface HartContext extends DeviceContext {
  /** Device-specific commands, by name. */
  commands?: Record<string, HartCommand>;
}

/** `timeout` is the wait for each reply to begin. */
export interface HartOptions extends CallOptions {
  /** Whether to send the command again when its reply is lost. Default: unless that could do harm. */
  retry?: boolean;
}

export type HartBurst = HartReply & { unique_id: string };

const BURST_WAIT_MS = 5000;
const WRITE_POLL_ADDRESS = 6;

/** Finds devices on a loop, and sends any command to the one that is selected. `Hart` adds a method for each command. */
export class HartMaster extends Device {
  /** Gets each burst frame, decoded. */
  readonly bursts: Notifier<HartBurst>;
  readonly #settings: HartSettings;
  readonly #folder: string | undefined;
  readonly #table: CommandTable;
  readonly #line: HartLine;
  readonly #transactions: Transactions;
  #loaded: Promise<void> | undefined;
  #selector: Selector;
  #device: { identity: HartIdentity; target: Target } | undefined;

  constructor(config: HartConfig = {}, context: HartContext = {}) {
    const settings = checkConfig("The hart driver", hartConfig, config);
    super(settings.lazy);
    const { poll_address: pollAddress, unique_id: uniqueId, tag, long_tag: longTag } = settings;
    this.#selector = selectorIn({ pollAddress, uniqueId, tag, longTag }) ?? { pollAddress: 0 };
    this.#settings = settings;
    this.#folder = context.folder;
    this.#table = new CommandTable(context.commands);
    this.#line = new HartLine(settings, context, (frame) => this.#publish(frame));
    this.#transactions = new Transactions(this.#line, settings);
    this.bursts = new Notifier({ onError: (failure) => this.#line.link.log.warn(failureText(failure)) });
  }

  /** Opens the port. No device is asked anything yet. */
  async open({ signal }: CallOptions = {}): Promise<void> {
    await this.#load();
    await this.#line.link.open(signal);
  }

  close(): Promise<void> {
    return this.#line.link.close();
  }

  /** Finds the device that later commands go to: the one that `options` names, or else the one named last. */
  async identify(options: Selector & HartOptions = {}): Promise<HartIdentity> {
    requireOptions(options, "retry", "pollAddress", "uniqueId", "tag", "longTag");
    const selector = selectorIn(options);
    return this.#line.link.call(options.signal, async (signal) => {
      this.#selector = selector ?? this.#selector;
      return (await this.#select(options, signal)).identity;
    });
  }

  /** Asks each poll address up to `last`. HART 6 and 7 allow 63. It selects none of the devices. */
  async discover(options: HartOptions & { first?: number; last?: number } = {}) {
    requireOptions(options, "retry", "first", "last");
    const first = requireWhole("first", options.first ?? 0, 0, 63);
    const last = requireWhole("last", options.last ?? Math.max(first, 15), first, 63);
    const found: (HartIdentity & { poll_address: number })[] = [];
    await this.#line.link.call(options.signal, async (signal) => {
      for (let poll_address = first; poll_address <= last; poll_address++) {
        try {
          found.push({ ...(await this.#find({ pollAddress: poll_address }, options, signal, 1)), poll_address });
        } catch (error) {
          if (!isJiglineError(error, "device_timeout") || signal.aborted) throw error;
        }
      }
    });
    return found;
  }

  /** Any command, by name or number. `request` is the fields of a command that is known, or raw bytes. */
  async command(command: string | number, request?: unknown, options: HartOptions = {}): Promise<HartReply> {
    await this.#load();
    return this.send(this.#table.find(command), request, options);
  }

  /** As `command`, typed by a definition. A definition cannot cross from a phase to a plug. */
  async send<Reply, Input>(
    command: HartCommand<unknown, Reply, Input>,
    request: Input | Uint8Array,
    options: HartOptions = {},
  ) {
    requireOptions(options, "retry");
    this.#table.find(command);
    const data = request instanceof Uint8Array ? request : encodeRequest(command, request);
    return this.#line.link.call(options.signal, async (signal) => {
      const { target } = this.#device ?? (await this.#select(options, signal));
      try {
        const reply = await this.#transact(target, command, data, options, signal, this.#settings.retries);
        this.#followAddressChange(command.number, reply.data);
        return reply;
      } catch (error) {
        // The unit in the fixture may be another one by now, so the next call looks for it afresh.
        if (isJiglineError(error, "device_timeout")) this.#device = undefined;
        throw error;
      }
    });
  }

  /** The next burst frame, from any device. */
  async nextBurst({ timeout, signal }: CallOptions = {}): Promise<HartBurst> {
    const ms = timeoutOf(timeout, BURST_WAIT_MS);
    const late = timedOut(`No burst frame came on ${this.#line.link.name}`, ms);
    await this.#load();
    return this.#line.link.listen(signal, (alive) =>
      within(ms, alive, late, (limited) => this.bursts.waitFor(true, { signal: limited })),
    );
  }

  /** The selected device's identity. It is asked for only if it is not yet known. */
  async identity({ timeout, signal }: CallOptions = {}): Promise<HartIdentity> {
    return this.#device?.identity ?? this.identify({ timeout, signal });
  }

  #load(): Promise<void> {
    this.#loaded ??= this.#table.load(this.#settings, this.#folder);
    return this.#loaded;
  }

  async #select(options: HartOptions, signal: AbortSignal) {
    this.#device = undefined;
    const identity = await this.#find(this.#selector, options, signal, this.#settings.retries);
    this.#device = { identity, target: targetOf(identity, this.#selector, this.#settings.short_frames) };
    return this.#device;
  }

  async #find(selector: Selector, options: HartOptions, signal: AbortSignal, retries: number): Promise<HartIdentity> {
    const { target, command, data } = searchFor(selector);
    const reply = await this.#transact(
      target,
      command,
      data,
      options,
      signal,
      Math.min(retries, this.#settings.retries),
    );
    return identityOf(reply.value);
  }

  async #transact<Reply>(
    target: Target,
    command: HartCommand<unknown, Reply>,
    data: Uint8Array,
    options: HartOptions,
    signal: AbortSignal,
    retries: number,
  ) {
    const { name, log } = this.#line.link;
    const source = `The HART device ${target.description} on ${name}`;
    const primary = this.#settings.master === "primary";
    const request: HartFrame = {
      type: "request",
      primary,
      burst: false,
      ...target.address,
      ...packCommand(command.number, data),
    };
    const preambles = this.#settings.preambles ?? target.preambles;
    const replyMs = timeoutOf(options.timeout, this.#line.replyMs);
    const repeatable = options.retry ?? command.repeatable ?? true;
    const frame = await this.#transactions.complete(
      { source, request, preambles, replyMs, retries, repeatable },
      signal,
    );
    const reply = readReply(source, command, frame);
    if (reply.response_code !== 0) log.warn(`${source} answered command ${command.number} with ${reply.response}.`);
    if (reply.status.malfunction) log.warn(`${source} reports a malfunction.`);
    return reply;
  }

  /** Short frames have to follow a device to its new poll address. */
  #followAddressChange(command: number, [pollAddress]: Buffer): void {
    const address = this.#device?.target.address;
    if (command !== WRITE_POLL_ADDRESS || pollAddress === undefined || !address || address.long) return;
    address.address = pollAddress;
  }

  #publish(frame: HartFrame): void {
    const unique_id = uniqueIdOf(frame.address);
    try {
      const reply = readReply(`The HART device ${unique_id}`, this.#table.find(unpackCommand(frame).number), frame);
      this.bursts.publish({ ...reply, unique_id });
    } catch (error) {
      this.#line.link.log.warn(`A burst frame was dropped. ${messageOf(error)}`);
    }
  }
}
