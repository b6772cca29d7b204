import { extendedStatus } from "./status.ts";

/** The bytes of command 48 by name. A device sends only as many as it uses, and HART 5 lays them out otherwise. */
export function additionalStatusOf(bytes: Buffer, hartRevision: number) {
  const device_specific = Buffer.concat([bytes.subarray(0, 6), bytes.subarray(14)]);
  const part = (start: number, end: number) => [...bytes.subarray(start, end)];
  if (hartRevision < 6) {
    return { bytes, device_specific, operating_modes: part(6, 8), saturated: part(8, 11), fixed: part(11, 14) };
  }
  return {
    bytes,
    device_specific,
    extended_status: bytes.length > 6 ? extendedStatus.parse(bytes.subarray(6, 7)) : undefined,
    operating_modes: part(7, 8),
    standard_status: [...part(8, 10), ...part(11, 13)],
    saturated: part(10, 11),
    fixed: part(13, 14),
  };
}
