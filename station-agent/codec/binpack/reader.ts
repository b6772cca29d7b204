import { pipeline, Readable } from "node:stream";
import { createInflate } from "node:zlib";
import { JiglineError } from "../../../core/errors/error.ts";
import { inflated, isBzip2 } from "./compression.ts";
import { type BinpackFields, type FieldValue, fieldNamed, requireHoldable, storedValue, unreadable } from "./fields.ts";
import { type BinpackLimits, beyondLimit, type Extent, extentAt, LONGEST_LENGTH, requireEnd } from "./layout.ts";
import type { Source } from "./source.ts";

const CHUNK_BYTES = 256 * 1024;

/** An open container. A field is read only when it is asked for, and earlier ones are stepped over by their lengths. */
export class BinpackReader<Fields extends BinpackFields> {
  private readonly fields: Fields;
  private readonly source: Source;
  private readonly limits: BinpackLimits;
  private readonly firstField: number;
  private readonly extents: Extent[] = [];
  private closed = false;

  constructor(fields: Fields, source: Source, firstField: number, limits: BinpackLimits) {
    this.fields = fields;
    this.source = source;
    this.firstField = firstField;
    this.limits = limits;
  }

  keys(): (keyof Fields & string)[] {
    return Object.keys(this.fields);
  }

  async get<Name extends keyof Fields & string>(name: Name): Promise<FieldValue<Fields[Name]>> {
    const stored = await this.stored(name);
    return storedValue(name, fieldNamed(this.fields, name), stored, this.limits) as FieldValue<Fields[Name]>;
  }

  /** The bytes that the field takes in the file. */
  async storedSize(name: keyof Fields & string): Promise<number> {
    return (await this.locate(name)).length;
  }

  /** The field's bytes, inflated but not decoded, for a field too large to hold. bz2 is inflated in memory. */
  stream(name: keyof Fields & string): Readable {
    const compressed = fieldNamed(this.fields, name).compression !== undefined;
    return Readable.from(compressed ? this.inflatedChunks(name) : this.storedChunks(name), { objectMode: false });
  }

  /** Checks that every field is there in full and that nothing follows, without reading them. */
  async verify(): Promise<void> {
    const { start, length } = await this.locate(this.keys().at(-1) ?? "");
    requireEnd(start + length, this.source.size);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.source.close();
  }

  private async locate(name: string): Promise<Extent> {
    if (this.closed) throw new JiglineError("conflict", "The container is closed.");
    fieldNamed(this.fields, name);
    let extent: Extent = { start: this.firstField, length: 0 };
    for (const [index, each] of this.keys().entries()) {
      const offset = extent.start + extent.length;
      this.extents[index] ??= extentAt(
        await this.source.read(offset, LONGEST_LENGTH),
        offset,
        this.source.size,
        `the field "${each}"`,
      );
      extent = this.extents[index];
      if (each === name) break;
    }
    return extent;
  }

  private async stored(name: string): Promise<Buffer> {
    const { start, length } = await this.locate(name);
    requireHoldable(name, length, this.limits);
    return this.source.read(start, length);
  }

  private async *storedChunks(name: string): AsyncGenerator<Buffer> {
    const { start, length } = await this.locate(name);
    for (let done = 0; done < length; done += CHUNK_BYTES) {
      yield await this.source.read(start + done, Math.min(CHUNK_BYTES, length - done));
    }
  }

  private async *inflatedChunks(name: string): AsyncGenerator<Buffer> {
    const { start } = await this.locate(name);
    const { maxFieldBytes, maxStreamedBytes } = this.limits;
    try {
      if (isBzip2(await this.source.read(start, 3))) {
        return yield inflated(
          await this.stored(name),
          Math.min(maxFieldBytes, maxStreamedBytes),
          `the field "${name}"`,
        );
      }
      let total = 0;
      // A failure on either side destroys the inflater, so it is thrown by the loop.
      const inflater = pipeline(this.storedChunks(name), createInflate({ chunkSize: CHUNK_BYTES }), () => {});
      for await (const chunk of inflater) {
        total += chunk.length;
        if (total > maxStreamedBytes) throw beyondLimit(`Once inflated, the field "${name}"`, maxStreamedBytes);
        yield chunk;
      }
    } catch (error) {
      throw unreadable(name, error);
    }
  }
}
