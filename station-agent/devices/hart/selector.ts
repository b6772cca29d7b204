import { misuse, requireWhole } from "../device-error.ts";
import { HART_COMMANDS } from "./commands.ts";
import type { HartFrame } from "./frame.ts";
import { addressOfUniqueId, type HartIdentity } from "./identity.ts";

/** One way to name a device on a loop. */
export interface Selector {
  pollAddress?: number;
  /** Ten hex digits. */
  uniqueId?: string;
  tag?: string;
  longTag?: string;
}

export interface Target {
  /** For messages: "at poll address 0". */
  description: string;
  address: Pick<HartFrame, "long" | "address">;
  preambles: number;
}

/** A device that is not yet known may need a long run. Later it gets what it asks for, within HART's bounds. */
const PREAMBLES = { unknownDevice: 15, least: 5, most: 40 };
const BROADCAST = { long: true, address: 0 };

export function selectorIn({ pollAddress, uniqueId, tag, longTag }: Selector): Selector | undefined {
  const given = Object.entries({ pollAddress, uniqueId, tag, longTag }).filter(([, value]) => (value ?? null) !== null);
  if (given.length > 1)
    throw misuse("A HART device is named twice.", "Give one of its poll address, unique id, tag and long tag.");
  return given.length === 1 ? Object.fromEntries(given) : undefined;
}

/** The request that makes the selected device say who it is. */
export function searchFor({ pollAddress = 0, uniqueId, tag, longTag }: Selector) {
  const { read_identity, read_identity_by_tag: byTag, read_identity_by_long_tag: byLongTag } = HART_COMMANDS;
  const at = (description: string, address: Target["address"]): Target => ({
    description,
    address,
    preambles: PREAMBLES.unknownDevice,
  });
  if (tag !== undefined) {
    return { target: at(`tagged "${tag}"`, BROADCAST), command: byTag, data: byTag.request.encode({ tag }) };
  }
  if (longTag !== undefined) {
    const data = byLongTag.request.encode({ long_tag: longTag });
    return { target: at(`tagged "${longTag}"`, BROADCAST), command: byLongTag, data };
  }
  // Some devices ignore command 0 in a long frame, so a poll address always gets a short one.
  const target =
    uniqueId === undefined
      ? at(`at poll address ${pollAddress}`, {
          long: false,
          address: requireWhole("A poll address", pollAddress, 0, 63),
        })
      : at(uniqueId, { long: true, address: addressOfUniqueId(uniqueId) });
  return { target, command: read_identity, data: Buffer.alloc(0) };
}

export function targetOf(identity: HartIdentity, { pollAddress }: Selector, shortFrames: boolean): Target {
  const isShort = pollAddress !== undefined && (shortFrames || identity.hart_revision < 5);
  return {
    description: identity.unique_id,
    address: isShort
      ? { long: false, address: pollAddress }
      : { long: true, address: addressOfUniqueId(identity.unique_id) },
    preambles: Math.min(PREAMBLES.most, Math.max(PREAMBLES.least, identity.request_preambles)),
  };
}
