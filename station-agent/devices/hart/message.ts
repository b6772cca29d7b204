/** Commands and replies as they lie in a frame's body. */
import { messageOf } from "../../../core/errors/error.ts";
import { DeviceError } from "../device-error.ts";
import { EXTENDED_COMMAND, type HartCommand, rawData } from "./define-command.ts";
import type { HartFrame } from "./frame.ts";
import { type DeviceStatus, deviceStatus, HartError, isWarning, responseName } from "./status.ts";

export interface HartReply<Value = unknown> {
  command: number;
  /** 0, or a warning. */
  response_code: number;
  response: string;
  status: DeviceStatus;
  data: Buffer;
  value: Value;
}

const STATUS_SIZE = 2;

/** The command byte and body for a command of any number. `status` is empty in a request. */
export function packCommand(
  number: number,
  data: Uint8Array,
  status: number[] = [],
): Pick<HartFrame, "command" | "body"> {
  const extension = number > 0xff ? [number >> 8, number & 0xff] : [];
  return { command: number > 0xff ? EXTENDED_COMMAND : number, body: Buffer.from([...status, ...extension, ...data]) };
}

/** The real number of a frame's command, and its data. An error in reply to command 31 may leave the number out. */
export function unpackCommand({ type, command, body }: HartFrame): { number: number; data: Buffer } {
  const data = body.subarray(type === "request" ? 0 : STATUS_SIZE);
  const isExtended = command === EXTENDED_COMMAND && data.length >= 2;
  return isExtended ? { number: data.readUInt16BE(), data: data.subarray(2) } : { number: command, data };
}

/** With no request, a command gets no data, unless it has fields that need some. */
export function encodeRequest({ request }: HartCommand, fields: unknown): Buffer {
  if (fields !== undefined && fields !== null) return request.encodeJson(fields);
  return request === rawData ? Buffer.alloc(0) : request.encodeJson({});
}

export function hasStatus(frame: HartFrame): boolean {
  return frame.body.length >= STATUS_SIZE;
}

/** The code is checked first, because an error comes with no data to decode. */
export function readReply<Reply>(
  source: string,
  command: HartCommand<unknown, Reply>,
  frame: HartFrame,
): HartReply<Reply> {
  const { number, codes } = command;
  const code = frame.body.readUInt8(0);
  const status = deviceStatus.parse(frame.body.subarray(1, STATUS_SIZE));
  const response = responseName(code, codes);
  if (code !== 0 && !isWarning(code)) throw new HartError(source, number, code, response, status);
  const { data } = unpackCommand(frame);
  try {
    return { command: number, response_code: code, response, status, data, value: command.reply.decode(data).value };
  } catch (cause) {
    throw new DeviceError(
      "bad_reply",
      `The reply of ${source} to command ${number} is malformed. ${messageOf(cause)}`,
      { cause },
    );
  }
}
