/** How a request goes on the wire, and how its reply is told from all else. Both are RTU frames, as modbus-serial has them. */
import { crcFunction } from "../../codec/builder/crc.ts";
import { DeviceError } from "../device-error.ts";

export interface Exchange {
  bytes: Buffer;
  /** Takes each piece that arrives, and gives the reply once it is whole. */
  receive(chunk: Buffer): Buffer | undefined;
}

const crc16 = crcFunction("crc-16/modbus");
const CRC_SIZE = 2;
const MBAP_SIZE = 6;
const LONGEST_FRAME = 256;
const EXCEPTION = 0x80;
const LAST_READ_FUNCTION = 4;

function withCrc(body: Buffer): Buffer {
  const frame = Buffer.concat([body, Buffer.alloc(CRC_SIZE)]);
  frame.writeUInt16LE(crc16(body), body.length);
  return frame;
}

/** Replies with another transaction number are late ones, and are skipped. */
export function tcpExchange(request: Buffer, transaction: number): Exchange {
  const header = Buffer.alloc(MBAP_SIZE);
  header.writeUInt16BE(transaction);
  header.writeUInt16BE(request.length - CRC_SIZE, 4);
  let held = Buffer.alloc(0);
  return {
    bytes: Buffer.concat([header, request.subarray(0, -CRC_SIZE)]),
    receive(chunk) {
      held = Buffer.concat([held, chunk]);
      while (held.length >= MBAP_SIZE) {
        const end = MBAP_SIZE + held.readUInt16BE(4);
        if (held.readUInt16BE(2) !== 0 || end > MBAP_SIZE + LONGEST_FRAME) {
          throw new DeviceError("bad_reply", "The reply is not Modbus TCP.", {
            suggestion: "Check the port. Behind a plain serial server, set framing: rtu.",
          });
        }
        if (held.length < end) return undefined;
        if (held.readUInt16BE(0) === transaction) return withCrc(held.subarray(MBAP_SIZE, end));
        held = held.subarray(end);
      }
      return undefined;
    },
  };
}

/** The reply to `request` that starts at `start`, if a whole one with a good CRC does. */
function replyAt(bytes: Buffer, start: number, request: Buffer): Buffer | undefined {
  const code = bytes[start + 1] ?? 0;
  if (bytes[start] !== request[0] || (code & ~EXCEPTION) !== request[1]) return undefined;
  const isRead = code <= LAST_READ_FUNCTION;
  const size = code & EXCEPTION ? 5 : isRead ? 5 + (bytes[start + 2] ?? 0) : 8;
  const frame = bytes.subarray(start, start + size);
  if (frame.length < size || crc16(frame) !== 0) return undefined;
  // The echo of a read can have the shape of its reply.
  return isRead && frame.equals(request) ? undefined : frame;
}

/** Noise is skipped. The reply to a single write is the very request, so only `echoes` can tell it from an echo. */
export function rtuExchange(request: Buffer, echoes: boolean, onEcho: () => void): Exchange {
  let held = Buffer.alloc(0);
  let awaitsEcho = echoes;
  return {
    bytes: request,
    receive(chunk) {
      held = Buffer.concat([held.subarray(-2 * LONGEST_FRAME), chunk]);
      const echo = held.indexOf(request);
      if (awaitsEcho && echo < 0) return undefined;
      if (awaitsEcho) held = held.subarray(echo + request.length);
      awaitsEcho = false;
      for (let start = 0; start < held.length; start++) {
        const reply = replyAt(held, start, request);
        if (reply && echo >= 0 && echo < start) onEcho();
        if (reply) return reply;
      }
      return undefined;
    },
  };
}
