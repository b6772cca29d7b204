import { JiglineError } from "../../../core/errors/error.ts";
import { uvarintLe } from "../builder/numbers.ts";
import { needsMoreBytes } from "../wire/codec-error.ts";
import { definitionError } from "../wire/fault.ts";

/*
 * FF header FF version FF, then for each field a varint length and that many bytes.
 * Names and types are not stored.
 */

const SEPARATOR = 0xff;
const LONGEST_LABEL = 1024;
export const LONGEST_PREAMBLE = 2 * LONGEST_LABEL + 3;
export const LONGEST_LENGTH = 10;

export interface Preamble {
  header: string;
  version: string;
}

/** Where a field's stored bytes lie. */
export interface Extent {
  start: number;
  length: number;
}

export interface BinpackLimits {
  /** The most that is held in memory for one field, stored or inflated. Default 256 MiB. */
  maxFieldBytes: number;
  /** The most that one field may inflate to when it is streamed. Default 64 GiB. */
  maxStreamedBytes: number;
}

export const DEFAULT_BINPACK_LIMITS: BinpackLimits = { maxFieldBytes: 256 * 2 ** 20, maxStreamedBytes: 64 * 2 ** 30 };

export function damaged(message: string, cause?: unknown): JiglineError {
  return new JiglineError("invalid_container", message, { suggestion: "Copy or write the file again.", cause });
}

export function beyondLimit(subject: string, limit: number): JiglineError {
  return new JiglineError("too_large", `${subject} is beyond the limit of ${limit} bytes.`, {
    suggestion: "If the size is real, stream the field or raise the container's limits.",
  });
}

export function encodePreamble({ header, version }: Preamble): Buffer {
  for (const label of [header, version]) {
    if (typeof label !== "string" || label.length > LONGEST_LABEL || Buffer.byteLength(label) !== label.length) {
      throw definitionError(`A binpack header and version are ASCII text of at most ${LONGEST_LABEL} characters.`);
    }
  }
  return Buffer.from(`\xff${header}\xff${version}\xff`, "latin1");
}

export function decodePreamble(bytes: Buffer): Preamble & { size: number } {
  const start = bytes.subarray(0, LONGEST_PREAMBLE);
  const second = start.indexOf(SEPARATOR, 1);
  const third = start.indexOf(SEPARATOR, second + 1);
  if (start[0] !== SEPARATOR || second < 0 || third < 0) throw damaged("This is not a binpack file: it has no header.");
  return {
    header: start.toString("latin1", 1, second),
    version: start.toString("latin1", second + 1, third),
    size: third + 1,
  };
}

/** Returns the offset of the first field. */
export function requirePreamble(bytes: Buffer, wanted: Preamble): number {
  const { header, version, size } = decodePreamble(bytes);
  const [found, own] = [JSON.stringify(version), JSON.stringify(wanted.version)];
  if (header !== wanted.header) {
    throw new JiglineError(
      "invalid_container",
      `The file's header is ${JSON.stringify(header)}, not "${wanted.header}".`,
    );
  }
  if (version === wanted.version) return size;
  if (/^\d+(\.\d+)*$/.test(version) && version.localeCompare(wanted.version, "en", { numeric: true }) > 0) {
    throw new JiglineError("newer_format", `The file's version is ${found}, which is newer than ${own}.`, {
      suggestion: "Read it with the release that wrote it, or a later one.",
    });
  }
  throw new JiglineError("invalid_container", `The file's version is ${found}, not ${own}.`);
}

/** `prefix` holds the bytes from `offset` on, as far as a length can reach. */
export function extentAt(prefix: Buffer, offset: number, fileSize: number, field: string): Extent {
  let extent: Extent;
  try {
    const { value, size } = uvarintLe.decode(prefix);
    extent = { start: offset + size, length: value };
  } catch (error) {
    throw damaged(
      needsMoreBytes(error) ? `The file ends before ${field}.` : `The length of ${field} is invalid.`,
      error,
    );
  }
  const missing = extent.start + extent.length - fileSize;
  if (missing > 0) throw damaged(`The file is cut short: ${field} lacks ${missing} of its ${extent.length} bytes.`);
  return extent;
}

export function requireEnd(offset: number, fileSize: number): void {
  if (offset < fileSize) throw damaged(`${fileSize - offset} bytes follow the file's last field.`);
}
