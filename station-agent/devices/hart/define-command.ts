import { record } from "../../codec/builder/records.ts";
import { bytes, toEnd } from "../../codec/builder/sequences.ts";
import type { Codec } from "../../codec/codec.ts";
import { requireWhole } from "../device-error.ts";

/** A reply's codec may leave bytes over, since later revisions lengthen commands. */
export interface HartCommand<Request = unknown, Reply = unknown, RequestInput = unknown, ReplyInput = unknown> {
  /** Above 255 it travels inside command 31. */
  number: number;
  request: Codec<Request, RequestInput>;
  reply: Codec<Reply, ReplyInput>;
  /** Names for the response codes that it gives a meaning of its own. */
  codes?: Record<number, string>;
  /** False if running it twice does harm. A lost reply does not show that it did not run, so it is not sent again. */
  repeatable?: boolean;
}

export const EXTENDED_COMMAND = 31;
export const noData = record({});
export const rawData = bytes(toEnd);

export function defineHartCommand<Request, Reply, RequestInput, ReplyInput>(
  command: HartCommand<Request, Reply, RequestInput, ReplyInput>,
): HartCommand<Request, Reply, RequestInput, ReplyInput> {
  requireWhole("A HART command's number", command.number, 0, 0xffff);
  return command;
}

/** What a command's reply decodes to. */
export type ReplyOf<Command> = Command extends { reply: { parse(bytes: Uint8Array): infer Value } } ? Value : never;
