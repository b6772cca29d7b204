import { DAY_MS } from "../../../../core/time-units.ts";
import { HART_COMMANDS as commands } from "../commands.ts";
import { extendedStatus } from "../status.ts";
import { HART_UNITS, type HartUnit } from "../units.ts";
import { type HartDeviceState, inPrimaryUnit, percentOfRange, reportedCurrent, sensed } from "./device-state.ts";
import type { HandlerTable } from "./handlers.ts";

const CODES = { percentOfRange: 244, loopCurrent: 245, primary: 246 };
const NOT_USED = { unit: "not_used", value: Number.NaN } as const;

function identity(state: HartDeviceState) {
  const hart5 = {
    expanded_device_type: state.expandedDeviceType,
    request_preambles: state.requestPreambles,
    hart_revision: state.hartRevision,
    device_revision: 1,
    software_revision: 1,
    hardware: { revision: 1, signalling: 0 },
    flags: 0,
    device_id: state.deviceId,
  };
  const hart6 = {
    reply_preambles: state.replyPreambles,
    last_device_variable: state.otherVariables.length,
    change_counter: state.changeCounter,
    extended_status: extendedOf(state),
  };
  const hart7 = { manufacturer_id: state.manufacturerId, distributor_id: state.manufacturerId, profile: 1 };
  return { ...hart5, ...(state.hartRevision >= 6 && hart6), ...(state.hartRevision >= 7 && hart7) };
}

function extendedOf({ additionalStatus }: HartDeviceState) {
  return extendedStatus.parse(Buffer.from([additionalStatus[6] ?? 0]));
}

const primaryOf = (state: HartDeviceState) => ({ unit: state.unit, value: inPrimaryUnit(state, sensed(state)) });

function variableOf(state: HartDeviceState, code: number): { unit: HartUnit; value: number } {
  if (code === CODES.percentOfRange) return { unit: "%", value: percentOfRange(state) };
  if (code === CODES.loopCurrent) return { unit: "mA", value: reportedCurrent(state) };
  return [primaryOf(state), ...state.otherVariables][code >= CODES.primary ? code - CODES.primary : code] ?? NOT_USED;
}

function classificationOf(unit: HartUnit): "temperature" | "pressure" | "unclassified" {
  const code = typeof unit === "number" ? unit : HART_UNITS[unit];
  if (code >= HART_UNITS.degC && code <= HART_UNITS.K) return "temperature";
  return code <= HART_UNITS.atm || code === HART_UNITS.MPa ? "pressure" : "unclassified";
}

function slotOf(state: HartDeviceState, code: number) {
  const variable = variableOf(state, code);
  const quality = variable === NOT_USED || state.malfunction ? "bad" : "good";
  const status = { quality, limit: variable === NOT_USED ? "constant" : "none", other: 0 } as const;
  return { code, classification: classificationOf(variable.unit), ...variable, status } as const;
}

function addFromHart6(device: HandlerTable): void {
  const { state } = device;
  const classOf = (code: number) => classificationOf(variableOf(state, code).unit);
  device.on(commands.read_loop_configuration, () => ({
    poll_address: state.pollAddress,
    loop_current_mode: state.loopCurrentOn ? ("on" as const) : ("off" as const),
  }));
  device.on(commands.read_classifications, () => ({
    primary: classOf(0),
    secondary: classOf(1),
    tertiary: classOf(2),
    quaternary: classOf(3),
  }));
  device.on(commands.read_device_variables, ({ codes }, { refuse }) => {
    if (codes.length === 0) refuse("too_few_data_bytes");
    const time = state.hartRevision >= 7 ? (Date.now() % DAY_MS) * 32 : undefined;
    return { extended_status: extendedOf(state), slots: codes.slice(0, 8).map((code) => slotOf(state, code)), time };
  });
  device.on(commands.read_long_tag, () => ({ long_tag: state.longTag }));
  device.on(commands.read_identity_by_long_tag, ({ long_tag }, { ignore }) =>
    long_tag === state.longTag ? identity(state) : ignore(),
  );
}

export function addReadCommands(device: HandlerTable): void {
  const { state } = device;
  if (state.hartRevision >= 6) addFromHart6(device);
  device.on(commands.read_identity, () => identity(state));
  device.on(commands.read_identity_by_tag, ({ tag }, { ignore }) => (tag === state.tag ? identity(state) : ignore()));
  device.on(commands.read_primary_variable, () => primaryOf(state));
  device.on(commands.read_loop_current, () => ({
    current_ma: reportedCurrent(state),
    percent_of_range: percentOfRange(state),
  }));
  device.on(commands.read_dynamic_variables, () => {
    const [secondary, tertiary, quaternary] = state.otherVariables;
    return { current_ma: reportedCurrent(state), primary: primaryOf(state), secondary, tertiary, quaternary };
  });
  device.on(commands.read_message, () => ({ message: state.message }));
  device.on(commands.read_tag, () => ({ tag: state.tag, descriptor: state.descriptor, date: state.date }));
  device.on(commands.read_assembly_number, () => ({ assembly_number: state.assemblyNumber }));
  device.on(commands.read_sensor, () => {
    const { unit, upper, lower, minimumSpan } = state.sensor;
    return { serial_number: state.deviceId, unit, upper_limit: upper, lower_limit: lower, minimum_span: minimumSpan };
  });
  device.on(commands.read_output, () => ({
    alarm: "high" as const,
    transfer_function: "linear" as const,
    unit: state.unit,
    upper: inPrimaryUnit(state, state.range.upper),
    lower: inPrimaryUnit(state, state.range.lower),
    damping_s: state.dampingSeconds,
    write_protect: state.writeProtected ? ("yes" as const) : ("no" as const),
    ...(state.hartRevision >= 6
      ? { distributor: 250, channel_flags: 0 }
      : { distributor: state.expandedDeviceType >> 8 }),
  }));
  device.on(commands.read_variables, ({ codes }, { refuse }) => {
    if (codes.length === 0) refuse("too_few_data_bytes");
    return { slots: codes.slice(0, 4).map((code) => ({ code, ...variableOf(state, code) })) };
  });
  device.on(commands.read_additional_status, ({ bytes }, { master }) => {
    if (bytes.equals(state.additionalStatus)) master.knownStatus = bytes;
    return { bytes: state.additionalStatus };
  });
}
