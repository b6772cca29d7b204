import { needsMoreBytes } from "../../../codec/wire/codec-error.ts";
import type { HartCommand } from "../define-command.ts";
import type { HartFrame } from "../frame.ts";
import { longAddress } from "../identity.ts";
import { deviceStatus, RESPONSE_CODES } from "../status.ts";
import { defaultState, type HartDeviceState, isSaturated, realCurrent, sensed } from "./device-state.ts";
import type { HandlerTable, MasterFlags, Responder } from "./handlers.ts";
import { addReadCommands } from "./read-commands.ts";
import { addWriteCommands } from "./write-commands.ts";

export interface Outcome {
  code: number;
  data?: Buffer;
}

class Ending {
  constructor(readonly code: number | undefined) {}
}

/** A pressure transmitter by default. Give it other `state`, and commands of your own with `on`. */
export class SimulatedHartDevice implements HandlerTable {
  readonly state: HartDeviceState;
  /** The secondary master's, then the primary's. */
  readonly masters: [MasterFlags, MasterFlags] = [
    { configurationChanged: false, coldStart: true },
    { configurationChanged: false, coldStart: true },
  ];
  readonly #handlers = new Map<number, (data: Buffer, responder: Responder) => Buffer>();

  constructor(state: Partial<HartDeviceState> = {}) {
    const defaults = defaultState();
    const { lower, upper, unit } = state.sensor ?? { ...defaults.range, unit: defaults.unit };
    const sensor = state.sensor ?? { ...defaults.sensor, unit: state.unit ?? unit };
    this.state = { ...defaults, sensor, unit, range: { lower, upper }, loopCurrentOn: !state.pollAddress, ...state };
    addReadCommands(this);
    addWriteCommands(this);
  }

  get address(): number {
    return longAddress(this.state.expandedDeviceType, this.state.deviceId);
  }

  /** The milliamps that a meter in the loop would read. */
  get loopCurrent(): number {
    return realCurrent(this.state);
  }

  /** Adds a command, or replaces one. A handler that throws makes the device answer `device_specific_error`. */
  on<Request, ReplyInput>(
    command: HartCommand<Request, unknown, unknown, ReplyInput>,
    handler: (request: Request, responder: Responder) => NoInfer<ReplyInput>,
  ): this {
    this.#handlers.set(command.number, (data, responder) =>
      command.reply.encode(handler(decoded(command, data, responder), responder)),
    );
    return this;
  }

  isAddressedBy({ long, address }: HartFrame): boolean {
    return address === (long ? this.address : this.state.pollAddress);
  }

  /** Runs a command. Undefined if the device stays silent. */
  execute(number: number, data: Buffer, primary: boolean): Outcome | undefined {
    const handler = this.#handlers.get(number);
    if (!handler) return { code: RESPONSE_CODES.command_not_implemented };
    let code = 0;
    const end = (ending: number | undefined): never => {
      throw new Ending(ending);
    };
    const responder: Responder = {
      master: this.masters[primary ? 1 : 0],
      refuse: (refusal) => end(typeof refusal === "number" ? refusal : RESPONSE_CODES[refusal]),
      ignore: () => end(undefined),
      warn(warning) {
        code = warning;
      },
    };
    try {
      const reply = handler(data, responder);
      return { code, data: reply };
    } catch (error) {
      if (!(error instanceof Ending)) return { code: RESPONSE_CODES.device_specific_error };
      return error.code === undefined ? undefined : { code: error.code };
    }
  }

  /** The second status byte. A master hears of a cold start once. */
  takeStatus(primary: boolean): number {
    const { state } = this;
    const master = this.masters[primary ? 1 : 0];
    const value = sensed(state);
    const status = deviceStatus.encode({
      malfunction: state.malfunction,
      configuration_changed: master.configurationChanged,
      cold_start: master.coldStart,
      more_status: state.additionalStatus.some(Boolean) && !master.knownStatus?.equals(state.additionalStatus),
      loop_current_fixed: state.fixedCurrent !== undefined || !state.loopCurrentOn,
      loop_current_saturated: isSaturated(state),
      primary_variable_out_of_limits: value < state.sensor.lower || value > state.sensor.upper,
    });
    master.coldStart = false;
    return status.readUInt8();
  }
}

function decoded<Request>(command: HartCommand<Request>, data: Buffer, { refuse }: Responder): Request {
  try {
    return command.request.decode(data).value;
  } catch (error) {
    return refuse(needsMoreBytes(error) ? "too_few_data_bytes" : "invalid_selection");
  }
}
