import { HART_COMMANDS as commands } from "../commands.ts";
import type { HartCommand, ReplyOf } from "../define-command.ts";
import { type HartDeviceState, sensed, unitFactor } from "./device-state.ts";
import type { HandlerTable, Responder } from "./handlers.ts";

/** Gives the changes that a request makes, or refuses it. */
type Change<Request> = (request: Request, responder: Responder) => Partial<HartDeviceState>;

const FIXED_MA = { least: 3.6, most: 22 };
/** How far a meter's reading may be from the current that is being trimmed. */
const TRIM_REACH_MA = 1;
/** The share of the sensor's span that may be zeroed away. */
const ZERO_REACH = 0.05;

function between(value: number, least: number, most: number, { refuse }: Responder): number {
  if (value > most) refuse("value_too_large");
  return value >= least ? value : refuse("value_too_small");
}

function newRange(state: HartDeviceState, request: ReplyOf<typeof commands.write_range>, { refuse, warn }: Responder) {
  const factor = unitFactor(state, request.unit) ?? refuse("invalid_unit");
  const range = { lower: request.lower / factor, upper: request.upper / factor };
  const { sensor } = state;
  const lowerFault = range.lower > sensor.upper ? 9 : range.lower >= sensor.lower ? 0 : 10;
  const upperFault = range.upper > sensor.upper ? 11 : range.upper >= sensor.lower ? 0 : 12;
  if (lowerFault || upperFault) refuse(lowerFault && upperFault ? 13 : lowerFault || upperFault);
  if (range.upper === range.lower) refuse("invalid_selection");
  if (Math.abs(range.upper - range.lower) < sensor.minimumSpan) warn(14);
  return range;
}

function trimmed(state: HartDeviceState, end: "zero" | "full", measured: number, responder: Responder) {
  const nominal = end === "zero" ? 4 : 20;
  if (state.fixedCurrent !== nominal) responder.refuse(9);
  const error = between(measured, nominal - TRIM_REACH_MA, nominal + TRIM_REACH_MA, responder) - nominal;
  return { currentError: { ...state.currentError, [end]: state.currentError[end] - error } };
}

function addConfiguration(device: HandlerTable): void {
  const { state } = device;
  const onWrite = <Request>(command: HartCommand<Request>, change: Change<Request>): void => {
    device.on(command, (request, responder) => {
      if (state.writeProtected) responder.refuse("write_protected");
      Object.assign(state, change(request, responder), { changeCounter: (state.changeCounter + 1) & 0xffff });
      for (const master of device.masters) master.configurationChanged = true;
      return request;
    });
  };
  onWrite(commands.write_poll_address, ({ poll_address, loop_current_mode }, { refuse }) => {
    if (poll_address > (state.hartRevision < 6 ? 15 : 63)) refuse("invalid_selection");
    return {
      pollAddress: poll_address,
      loopCurrentOn: loop_current_mode ? loop_current_mode === "on" : poll_address === 0,
    };
  });
  onWrite(commands.write_message, ({ message }) => ({ message }));
  onWrite(commands.write_tag, (fields, { refuse }) => (fields.date === null ? refuse(9) : fields));
  onWrite(commands.write_assembly_number, ({ assembly_number }) => ({ assemblyNumber: assembly_number }));
  if (state.hartRevision >= 6) onWrite(commands.write_long_tag, ({ long_tag }) => ({ longTag: long_tag }));
  onWrite(commands.write_damping, ({ damping_s }, responder) => ({
    dampingSeconds: between(damping_s, 0, 60, responder),
  }));
  onWrite(commands.write_range, (request, responder) => ({ range: newRange(state, request, responder) }));
  onWrite(commands.write_primary_unit, ({ unit }, { refuse }) =>
    unitFactor(state, unit) ? { unit } : refuse("invalid_selection"),
  );
  onWrite(commands.trim_current_zero, ({ current_ma }, responder) => trimmed(state, "zero", current_ma, responder));
  onWrite(commands.trim_current_gain, ({ current_ma }, responder) => trimmed(state, "full", current_ma, responder));
  onWrite(commands.write_reply_preambles, ({ preambles }, responder) => ({
    replyPreambles: between(preambles, 5, 20, responder),
  }));
  onWrite(commands.zero_primary_variable, (_, { refuse }) => {
    const reading = sensed(state);
    if (Math.abs(reading) > ZERO_REACH * (state.sensor.upper - state.sensor.lower)) refuse(reading > 0 ? 9 : 10);
    return { zeroOffset: state.zeroOffset + reading };
  });
}

export function addWriteCommands(device: HandlerTable): void {
  const { state } = device;
  addConfiguration(device);
  device.on(commands.clear_configuration_changed, ({ change_counter }, { master, refuse }) => {
    if (change_counter !== undefined && change_counter !== state.changeCounter) refuse(9);
    master.configurationChanged = false;
    return { change_counter: state.hartRevision >= 7 ? state.changeCounter : undefined };
  });
  device.on(commands.fix_loop_current, (request, responder) => {
    if (!state.loopCurrentOn) responder.refuse(11);
    const { current_ma } = request;
    state.fixedCurrent = current_ma === 0 ? undefined : between(current_ma, FIXED_MA.least, FIXED_MA.most, responder);
    return request;
  });
  device.on(commands.self_test, () => ({}));
  device.on(commands.reset, () => {
    state.fixedCurrent = undefined;
    for (const master of device.masters) master.coldStart = true;
    return {};
  });
}
