import { plural } from "../../../core/display/plural.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import type { Fault, FaultCode, PathStep } from "./fault.ts";

/** Where in the input a decoding failed. */
export interface Place {
  offset: number;
  /** The length of the input. */
  length: number;
  dump?: string;
}

const SUGGESTIONS: Record<FaultCode, string> = {
  incomplete_bytes: "Supply the rest of the message.",
  invalid_bytes: "Check that the bytes are of this message type, and begin at its first byte.",
  invalid_value: "Correct the value; nothing was encoded.",
  invalid_protocol: "Correct the description of the message.",
  too_large: "If messages of this size are real, raise the codec's limits.",
};

/** A message that could not be decoded or encoded. */
export class CodecError extends JiglineError {
  /** The steps to the field at fault, such as `["channels", 2, "gain"]`. */
  readonly path: PathStep[];
  /** The same, joined: `channels.2.gain`. */
  field: string;
  /** The fault alone, without its place or the dump. */
  readonly reason: string;
  /** True where more bytes could complete the message. ProtoDef's name for it. */
  readonly partialReadError: boolean;
  readonly offset: number | undefined;
  /** For an incomplete message: at least this many more bytes. */
  readonly needed: number | undefined;
  /** The fields that were decoded, up to the fault. */
  readonly dump: string | undefined;
  /** From a stream parser: the bytes that it was holding. */
  declare buffer?: Buffer;

  constructor(fault: Fault, place?: Place) {
    const field = fault.path.join(".");
    const partial = fault.code === "incomplete_bytes";
    const needed = partial && place ? Math.max(1, fault.neededLength - place.length) : undefined;
    const reason = needed ? `${fault.reason}; it needs more bytes (at least ${plural(needed, "byte")})` : fault.reason;
    const subject = field || "the message";
    const headline = place ? `Cannot decode ${subject} at offset ${place.offset}` : `Cannot encode ${subject}`;
    super(fault.code, `${headline}: ${reason}.${place?.dump ? `\n${place.dump}` : ""}`, {
      argument: field || undefined,
      suggestion: SUGGESTIONS[fault.code],
      cause: fault.cause,
    });
    this.name = "CodecError";
    this.path = fault.path;
    this.field = field;
    this.reason = fault.reason;
    this.partialReadError = partial;
    this.offset = place?.offset;
    this.needed = needed;
    this.dump = place?.dump;
  }
}

/** True where the bytes were valid so far and more are needed; false for invalid bytes and any other error. */
export function needsMoreBytes(error: unknown): boolean {
  return error instanceof Error && "partialReadError" in error && error.partialReadError === true;
}
