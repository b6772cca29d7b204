/** The universal commands, and the common-practice ones that a calibration needs. */
import { bitField, bitStruct } from "../../codec/builder/bit-fields.ts";
import { enumeration } from "../../codec/builder/meanings.ts";
import { u8, u16be, u24be, u32be } from "../../codec/builder/numbers.ts";
import { record, type Shape } from "../../codec/builder/records.ts";
import { array, bytes, toEnd, trailing } from "../../codec/builder/sequences.ts";
import type { AnyCodec, Infer } from "../../codec/codec.ts";
import { finiteFloat, hartDate, hartFloat, longTag, packedAscii } from "./data-types.ts";
import { defineHartCommand, type HartCommand, noData } from "./define-command.ts";
import { identityFields } from "./identity.ts";
import { extendedStatus } from "./status.ts";
import { hartUnit, SPECIAL_CODES } from "./units.ts";

type Extras = Pick<HartCommand, "codes" | "repeatable">;

const named = <Names extends Record<string, number>>(names: Names) =>
  enumeration(u8, { ...names, ...SPECIAL_CODES }, { open: true });
const read = <S extends Shape>(number: number, reply: S) =>
  defineHartCommand({ number, request: noData, reply: record(reply) });
const action = (number: number, extras?: Extras) =>
  defineHartCommand({ number, request: noData, reply: noData, ...extras });

/** The reply repeats the request, with the values that the device really stored. */
function write<S extends Shape>(number: number, shape: S, extras?: Extras) {
  return defineHartCommand({ number, request: record(shape), reply: record(shape), ...extras });
}

function variableCodes(most: number) {
  const codes = array(u8, toEnd).map<number[]>({
    decode: (listed) => listed,
    encode(listed) {
      if (listed.length < 1 || listed.length > most) throw new Error(`expected 1 to ${most} variable codes`);
      return listed;
    },
  });
  return record({ codes });
}

const variable = { unit: hartUnit, value: hartFloat };
const classification = named({
  unclassified: 0,
  temperature: 64,
  pressure: 65,
  volume_flow: 66,
  velocity: 67,
  volume: 68,
  length: 69,
  mass: 71,
  mass_flow: 72,
});
const loop = { poll_address: u8, loop_current_mode: trailing(named({ off: 0, on: 1 })) };
const message = { message: packedAscii(32) };
const tag = { tag: packedAscii(8), descriptor: packedAscii(16), date: hartDate };
const current = { current_ma: finiteFloat };
const trim = { codes: { 9: "not_in_fixed_current_mode" }, repeatable: false };

const slot = record({
  code: u8,
  classification,
  ...variable,
  status: bitStruct({
    quality: enumeration(bitField(2), { bad: 0, poor: 1, manual: 2, good: 3 }),
    limit: enumeration(bitField(2), { none: 0, low: 1, high: 2, constant: 3 }),
    other: bitField(4).default(0),
  }),
});
const SLOT_SIZE = 8;

const slotsOf = (count: number) =>
  record({ extended_status: extendedStatus, slots: array(slot, count), /** In 1/32 ms. */ time: trailing(u32be) });

/** Nothing counts the slots, and HART 6 has no time after them, so the length decides. */
const deviceVariables = bytes(toEnd).map<Infer<ReturnType<typeof slotsOf>>>({
  decode: (data) => slotsOf(Math.max(1, Math.floor((data.length - 1) / SLOT_SIZE))).decode(data).value,
  encode: (value) => slotsOf(value.slots.length).encode(value),
});

const identifiedBy = <Request extends AnyCodec>(number: number, request: Request) => ({
  number,
  request,
  reply: identityFields,
});

export const HART_COMMANDS = {
  read_identity: identifiedBy(0, noData),
  read_primary_variable: read(1, variable),
  read_loop_current: read(2, { current_ma: hartFloat, percent_of_range: hartFloat }),
  read_dynamic_variables: read(3, {
    current_ma: hartFloat,
    primary: record(variable),
    secondary: trailing(record(variable)),
    tertiary: trailing(record(variable)),
    quaternary: trailing(record(variable)),
  }),
  write_poll_address: write(6, loop),
  read_loop_configuration: read(7, loop),
  read_classifications: read(8, {
    primary: classification,
    secondary: classification,
    tertiary: classification,
    quaternary: classification,
  }),
  read_device_variables: defineHartCommand({ number: 9, request: variableCodes(8), reply: deviceVariables }),
  read_identity_by_tag: identifiedBy(11, record({ tag: tag.tag })),
  read_message: read(12, message),
  read_tag: read(13, tag),
  read_sensor: read(14, {
    serial_number: u24be,
    unit: hartUnit,
    upper_limit: hartFloat,
    lower_limit: hartFloat,
    minimum_span: hartFloat,
  }),
  read_output: read(15, {
    alarm: named({ high: 0, low: 1, hold: 239 }),
    transfer_function: named({ linear: 0, square_root: 1 }),
    unit: hartUnit,
    upper: hartFloat,
    lower: hartFloat,
    damping_s: hartFloat,
    write_protect: named({ no: 0, yes: 1 }),
    distributor: trailing(u8),
    channel_flags: trailing(u8),
  }),
  read_assembly_number: read(16, { assembly_number: u24be }),
  write_message: write(17, message),
  write_tag: write(18, tag, { codes: { 9: "invalid_date" } }),
  write_assembly_number: write(19, { assembly_number: u24be }),
  read_long_tag: read(20, { long_tag: longTag }),
  read_identity_by_long_tag: identifiedBy(21, record({ long_tag: longTag })),
  write_long_tag: write(22, { long_tag: longTag }),
  read_variables: defineHartCommand({
    number: 33,
    request: variableCodes(4),
    reply: record({ slots: array(record({ code: u8, ...variable }), toEnd) }),
  }),
  write_damping: write(34, { damping_s: finiteFloat }, { codes: { 8: "nearest_value_used" } }),
  write_range: write(
    35,
    { unit: hartUnit, upper: finiteFloat, lower: finiteFloat },
    {
      codes: {
        9: "lower_too_high",
        10: "lower_too_low",
        11: "upper_too_high",
        12: "upper_too_low",
        13: "both_out_of_limits",
        14: "span_too_small",
      },
    },
  ),
  clear_configuration_changed: write(38, { change_counter: trailing(u16be) }, { codes: { 9: "counter_mismatch" } }),
  fix_loop_current: write(40, current, { codes: { 11: "in_multidrop" } }),
  self_test: action(41),
  reset: action(42, { repeatable: false }),
  zero_primary_variable: action(43, { codes: { 9: "process_too_high", 10: "process_too_low" }, repeatable: false }),
  write_primary_unit: write(44, { unit: hartUnit }),
  trim_current_zero: write(45, current, trim),
  trim_current_gain: write(46, current, trim),
  read_additional_status: write(48, { bytes: bytes(toEnd).default([]) }),
  write_reply_preambles: write(59, { preambles: u8 }),
};
