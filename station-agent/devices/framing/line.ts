import { ByteStore } from "../byte-store.ts";
import { misuse } from "../device-error.ts";
import { byteByByte, type Framing, type FramingOptions, maxLengthOf, requireFits, tooLong } from "./framing.ts";

export interface LineOptions extends FramingOptions {
  /** Default LF, which also takes CR LF. */
  terminator?: string;
  /** Default: the same. */
  writeTerminator?: string;
}

const CR = 0x0d;

export function terminatorBytes(terminator: string): Buffer {
  if (terminator === "") throw misuse("A terminator cannot be empty.");
  if (/^(\\[rn])+$/.test(terminator)) {
    throw misuse(`The terminator ${terminator} is backslashes and letters.`, `In YAML, write it as "${terminator}".`);
  }
  return Buffer.from(terminator, "latin1");
}

/** `line` ends with `terminator`. */
export function withoutTerminator(line: Buffer, terminator: Buffer): Buffer {
  const end = line.length - terminator.length;
  const isCrLf = terminator.length === 1 && terminator[0] === 0x0a && line[end - 1] === CR;
  return line.subarray(0, isCrLf ? end - 1 : end);
}

export function lineFraming(options: LineOptions = {}): Framing {
  const maxLength = maxLengthOf(options);
  const incoming = terminatorBytes(options.terminator ?? "\n");
  const outgoing = options.writeTerminator === undefined ? incoming : terminatorBytes(options.writeTerminator);
  const lastByte = incoming.at(-1);
  return {
    encode(payload) {
      requireFits(payload, maxLength);
      const line = Buffer.concat([payload, outgoing]);
      // Firmware takes CR or LF alone as the end, so either would let a scanned label become a second command.
      const breaksLine = /[\r\n]/.test(outgoing.toString()) && payload.some((byte) => byte === CR || byte === 0x0a);
      if (breaksLine || line.indexOf(outgoing) < payload.length) {
        throw misuse("The message contains a line ending.", "Send each line on its own.");
      }
      return line;
    },
    decoder() {
      const line = new ByteStore();
      let skipping = false;
      return byteByByte((byte) => {
        line.add(byte);
        if (byte === lastByte && line.endsWith(incoming)) {
          const payload = withoutTerminator(line.take(), incoming);
          const wasReported = skipping;
          skipping = false;
          if (wasReported) return undefined;
          return payload.length > maxLength ? tooLong(maxLength) : payload;
        }
        if (line.length <= maxLength + incoming.length) return undefined;
        // The tail may be the start of the terminator.
        line.keepLast(incoming.length);
        if (skipping) return undefined;
        skipping = true;
        return tooLong(maxLength);
      });
    },
  };
}
