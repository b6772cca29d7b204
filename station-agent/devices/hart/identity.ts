import { bitField, bitStruct } from "../../codec/builder/bit-fields.ts";
import { u8, u16be, u24be } from "../../codec/builder/numbers.ts";
import { record } from "../../codec/builder/records.ts";
import { trailing } from "../../codec/builder/sequences.ts";
import type { Infer } from "../../codec/codec.ts";
import { misuse } from "../device-error.ts";
import { extendedStatus } from "./status.ts";

/** The reply to commands 0, 11 and 21: 12 bytes in HART 5, 17 in HART 6 and 22 in HART 7. */
export const identityFields = record({
  marker: u8.default(254),
  expanded_device_type: u16be,
  request_preambles: u8,
  hart_revision: u8,
  device_revision: u8,
  software_revision: u8,
  hardware: bitStruct({ revision: bitField(5), signalling: bitField(3) }),
  flags: u8,
  device_id: u24be,
  reply_preambles: trailing(u8),
  last_device_variable: trailing(u8),
  change_counter: trailing(u16be),
  extended_status: trailing(extendedStatus),
  manufacturer_id: trailing(u16be),
  distributor_id: trailing(u16be),
  profile: trailing(u8),
});

export type HartIdentity = Omit<Infer<typeof identityFields>, "marker" | "manufacturer_id"> & {
  /** The long address, as ten hex digits. */
  unique_id: string;
  manufacturer_id: number;
  device_type: number;
};

/** The top two bits of the type give way to the master and burst bits. 38 bits overflow the bit operators. */
export function longAddress(expandedDeviceType: number, deviceId: number): number {
  return (expandedDeviceType & 0x3fff) * 2 ** 24 + deviceId;
}

export function uniqueIdOf(address: number): string {
  return address.toString(16).padStart(10, "0");
}

export function addressOfUniqueId(uniqueId: string): number {
  if (/^[0-9a-f]{10}$/i.test(uniqueId)) return Number.parseInt(uniqueId, 16) % 2 ** 38;
  throw misuse(`"${uniqueId}" is not a unique id.`, 'Give its ten hex digits in quotes, such as "1234000056".');
}

export function identityOf({ marker: _, ...fields }: Infer<typeof identityFields>): HartIdentity {
  const { expanded_device_type: type, device_id, manufacturer_id } = fields;
  const unique_id = uniqueIdOf(longAddress(type, device_id));
  // Before HART 7, the two bytes of the type are a manufacturer and its own type number.
  const names =
    manufacturer_id === undefined
      ? { manufacturer_id: type >> 8, device_type: type & 0xff }
      : { manufacturer_id, device_type: type };
  return { ...fields, ...names, unique_id };
}
