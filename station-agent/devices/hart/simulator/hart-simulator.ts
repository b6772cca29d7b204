import { type Send, type Session, Simulator } from "../../simulator.ts";
import { pause } from "../../timing.ts";
import { HART_COMMANDS } from "../commands.ts";
import { CHARACTER_MS, encodeHartFrame, HART_PORT_SETTINGS, type HartFrame } from "../frame.ts";
import { FrameReceiver, type ParsedFrame } from "../frame-parser.ts";
import { packCommand, unpackCommand } from "../message.ts";
import { COMMUNICATION_ERROR, RESPONSE_CODES } from "../status.ts";
import { type Outcome, SimulatedHartDevice } from "./device.ts";
import { FaultQueue, type HartFault, refusalCode, spoiled, WRONG_CHECK_BYTE } from "./faults.ts";

export interface HartSimulatorOptions {
  /** Default: one pressure transmitter at poll address 0. */
  devices?: SimulatedHartDevice[];
  /** Hands each byte back, as some modems do. */
  echo?: boolean;
  /** Sends at 1200 baud. A socket or a pseudo-terminal is otherwise far quicker than a loop. */
  paced?: boolean;
}

const GAP_MS = 100;
const MOST_DATA = 253;
const BY_TAG = [HART_COMMANDS.read_identity_by_tag.number, HART_COMMANDS.read_identity_by_long_tag.number];

/** A loop with devices on it. */
export class HartSimulator extends Simulator {
  readonly devices: SimulatedHartDevice[];
  readonly #faults = new FaultQueue();
  readonly #listeners = new Set<Send>();
  #bursting: { device: SimulatedHartDevice; timer: NodeJS.Timeout } | undefined;

  constructor(private readonly options: HartSimulatorOptions = {}) {
    super("HART simulator", HART_PORT_SETTINGS);
    this.devices = options.devices ?? [new SimulatedHartDevice()];
  }

  inject(fault: HartFault): void {
    this.#faults.add(fault);
  }

  clearFaults(): void {
    this.#faults.clear();
  }

  /** Makes one device send the reply to `command` unasked, to each master in turn. */
  startBurst(device: SimulatedHartDevice, { command = 1, data = Buffer.alloc(0), everyMs = 500 } = {}): void {
    this.stopBurst();
    let primary = false;
    const burst = (): void => {
      primary = !primary;
      const outcome = device.execute(command, data, primary);
      if (!outcome) return;
      const header = { type: "burst", long: true, primary, address: device.address } as const;
      for (const send of this.#listeners) send(this.#replyBytes(device, header, command, outcome));
    };
    this.#bursting = { device, timer: setInterval(burst, everyMs) };
  }

  stopBurst(): void {
    clearInterval(this.#bursting?.timer);
    this.#bursting = undefined;
  }

  override close(): Promise<void> {
    this.stopBurst();
    return super.close();
  }

  protected attach(send: Send, ended: AbortSignal): Session {
    const transmit = this.options.paced ? pacedSender(send) : send;
    const receiver = new FrameReceiver(GAP_MS, (frame) => {
      if (frame.type !== "request") return;
      for (const device of this.devices) this.#answer(device, frame, transmit, ended);
    });
    this.#listeners.add(transmit);
    ended.addEventListener("abort", () => {
      this.#listeners.delete(transmit);
      receiver.reset();
    });
    return (bytes) => {
      if (this.options.echo) send(bytes);
      receiver.push(bytes);
    };
  }

  #answer(device: SimulatedHartDevice, request: ParsedFrame, send: Send, ended: AbortSignal): void {
    const { number, data } = unpackCommand(request);
    const isBroadcast = request.long && request.address === 0 && request.intact && BY_TAG.includes(number);
    // A real receiver needs only a few of the preambles that it asks for.
    const isHeard = request.preambles >= device.state.requestPreambles - 2;
    if (!isHeard || !(isBroadcast || device.isAddressedBy(request))) return;
    const fault = request.intact ? this.#faults.take(number, device.state.deviceId) : undefined;
    if (fault?.kind === "silence") return;
    const code = request.intact ? refusalCode(fault) : WRONG_CHECK_BYTE;
    const outcome = code === undefined ? device.execute(number, data, request.primary) : { code };
    if (!outcome || (isBroadcast && outcome.code === RESPONSE_CODES.command_not_implemented)) return;
    const { long, primary, address } = request;
    const bytes = spoiled(this.#replyBytes(device, { type: "reply", long, primary, address }, number, outcome), fault);
    if (fault?.kind === "late")
      pause(fault.delayMs ?? 1000, ended).then(
        () => send(bytes),
        () => {},
      );
    else if (bytes.length > 0) send(bytes);
  }

  #replyBytes(
    device: SimulatedHartDevice,
    header: Omit<HartFrame, "burst" | "command" | "body">,
    number: number,
    outcome: Outcome,
  ): Buffer {
    const fits = (outcome.data?.length ?? 0) <= MOST_DATA - (number > 0xff ? 2 : 0);
    const { code, data = Buffer.alloc(0) }: Outcome = fits ? outcome : { code: RESPONSE_CODES.device_specific_error };
    const status = code & COMMUNICATION_ERROR ? 0 : device.takeStatus(header.primary);
    const burst = this.#bursting?.device === device;
    return encodeHartFrame(
      { ...header, burst, ...packCommand(number, data, [code, status]) },
      device.state.replyPreambles,
    );
  }
}

function pacedSender(send: Send): Send {
  let wire = Promise.resolve();
  return (bytes) => {
    wire = wire.then(async () => {
      const start = performance.now();
      for (const [index, byte] of bytes.entries()) {
        await pause(start + (index + 1) * CHARACTER_MS - performance.now());
        send(Buffer.from([byte]));
      }
    });
  };
}
