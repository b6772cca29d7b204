import type { Writable } from "node:stream";
import { uvarintLe } from "../builder/numbers.ts";
import { orderedEntries } from "../builder/records.ts";
import { definitionError } from "../wire/fault.ts";
import { asBuffer } from "../wire/message.ts";
import { requireWhole } from "../wire/node.ts";
import {
  type BinpackFields,
  type FieldInput,
  type FieldValue,
  fieldNamed,
  storedBytes,
  storedValue,
} from "./fields.ts";
import {
  type BinpackLimits,
  DEFAULT_BINPACK_LIMITS,
  decodePreamble,
  encodePreamble,
  extentAt,
  LONGEST_LENGTH,
  LONGEST_PREAMBLE,
  type Preamble,
  requireEnd,
  requirePreamble,
} from "./layout.ts";
import { BinpackReader } from "./reader.ts";
import { openSink } from "./sink.ts";
import { openSource } from "./source.ts";
import { BinpackWriter } from "./writer.ts";

export interface BinpackDefinition<Fields extends BinpackFields> extends Preamble {
  /** In the order of the file. */
  fields: Fields;
  limits?: Partial<BinpackLimits>;
}

/** A type of container. It cannot change once it is made. */
export class BinpackType<Fields extends BinpackFields> implements Preamble {
  readonly header: string;
  readonly version: string;
  readonly fields: Readonly<Fields>;
  private readonly limits: BinpackLimits;
  private readonly preamble: Buffer;

  constructor({ header, version, fields, limits }: BinpackDefinition<Fields>) {
    if (orderedEntries(fields).length === 0) throw definitionError("A binpack container needs at least one field.");
    this.header = header;
    this.version = version;
    this.fields = Object.freeze({ ...fields });
    this.limits = { ...DEFAULT_BINPACK_LIMITS, ...limits };
    for (const [name, limit] of Object.entries(this.limits)) requireWhole(name, limit, 1);
    this.preamble = encodePreamble(this);
    Object.freeze(this);
  }

  /** A whole container in memory. Fields that are left out take their defaults. */
  pack(values: { [Name in keyof Fields]?: FieldInput<Fields[Name]> }): Buffer {
    for (const name of Object.keys(values)) fieldNamed(this.fields, name);
    const parts = Object.entries(this.fields).flatMap(([name, field]) => {
      const stored = storedBytes(name, field, values[name]);
      return [uvarintLe.encode(stored.length), stored];
    });
    return Buffer.concat([this.preamble, ...parts]);
  }

  /** Every field of a container in memory. */
  unpack(container: Uint8Array): { [Name in keyof Fields]: FieldValue<Fields[Name]> } {
    const bytes = asBuffer(container);
    let offset = requirePreamble(bytes, this);
    const entries = Object.entries(this.fields).map(([name, field]) => {
      const { start, length } = extentAt(bytes.subarray(offset), offset, bytes.length, `the field "${name}"`);
      offset = start + length;
      return [name, storedValue(name, field, bytes.subarray(start, offset), this.limits)];
    });
    requireEnd(offset, bytes.length);
    return Object.fromEntries(entries);
  }

  /** Opens a file, or bytes, for lazy reading. Only the header and version are read now. */
  async open(from: string | Uint8Array): Promise<BinpackReader<Fields>> {
    const source = await openSource(from);
    try {
      const firstField = requirePreamble(await source.read(0, LONGEST_PREAMBLE), this);
      return new BinpackReader<Fields>(this.fields, source, firstField, this.limits);
    } catch (error) {
      await source.close();
      throw error;
    }
  }

  /** Begins a file, or writes to a stream, which is left open. */
  async create(target: string | Writable): Promise<BinpackWriter<Fields>> {
    const sink = await openSink(target);
    try {
      await sink.write(this.preamble);
    } catch (error) {
      await sink.discard();
      throw error;
    }
    return new BinpackWriter<Fields>(this.fields, sink);
  }
}

export function define<Fields extends BinpackFields>(definition: BinpackDefinition<Fields>): BinpackType<Fields> {
  return new BinpackType(definition);
}

/** The header and version of any container, to learn which type to open it with. */
export async function readHeader(from: string | Uint8Array): Promise<Preamble> {
  const source = await openSource(from);
  try {
    const { header, version } = decodePreamble(await source.read(0, LONGEST_PREAMBLE));
    return { header, version };
  } finally {
    await source.close();
  }
}

/** The stored bytes of each field of any container in memory, with no need of its type. */
export function* rawFields(container: Uint8Array): Generator<Buffer> {
  const bytes = asBuffer(container);
  for (let offset = decodePreamble(bytes).size, number = 1; offset < bytes.length; number++) {
    const prefix = bytes.subarray(offset, offset + LONGEST_LENGTH);
    const { start, length } = extentAt(prefix, offset, bytes.length, `field ${number}`);
    offset = start + length;
    yield bytes.subarray(start, offset);
  }
}
