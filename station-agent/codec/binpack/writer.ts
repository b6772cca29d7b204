import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createDeflate } from "node:zlib";
import { JiglineError } from "../../../core/errors/error.ts";
import { uvarintLe } from "../builder/numbers.ts";
import { type BinpackFields, type FieldInput, fieldNamed, requireWritable, storedBytes } from "./fields.ts";
import type { Sink } from "./sink.ts";

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** A field that waits for the ones before it: its bytes, or the file that holds them. */
type Waiting = Buffer | { spool: string };

/** A container being written. Fields may be set in any order; each is written once all before it are. */
export class BinpackWriter<Fields extends BinpackFields> {
  private readonly fields: Fields;
  private readonly sink: Sink;
  private readonly unwritten: string[];
  private readonly taken = new Set<string>();
  private readonly waiting = new Map<string, Waiting>();
  private readonly spools: string[] = [];
  /** All writing, in order. Once a step has failed, every later one fails with it. */
  private work: Promise<void> = Promise.resolve();
  private closed = false;

  constructor(fields: Fields, sink: Sink) {
    this.fields = fields;
    this.sink = sink;
    this.unwritten = Object.keys(fields);
  }

  async set<Name extends keyof Fields & string>(name: Name, value: FieldInput<Fields[Name]>): Promise<void> {
    this.requireUnset(name);
    // Copied, because the caller may change its buffer while the field waits.
    const stored = Buffer.from(storedBytes(name, fieldNamed(this.fields, name), value));
    await this.enqueue(name, async () => stored);
  }

  /** Sets a field of any size from its bytes, which are compressed if the field is. They pass through a spool file. */
  async setStream(name: keyof Fields & string, chunks: Chunks): Promise<void> {
    this.requireUnset(name);
    const field = fieldNamed(this.fields, name);
    requireWritable(name, field);
    await this.enqueue(name, async () => {
      const spool = path.join(this.sink.spoolFolder, `binpack-${randomUUID()}.partial`);
      this.spools.push(spool);
      const file = fs.createWriteStream(spool, { flags: "wx", mode: 0o600 });
      await (field.compression ? pipeline(chunks, createDeflate(), file) : pipeline(chunks, file));
      return { spool };
    });
  }

  /** Fills in defaults and finishes the file. A field with neither a value nor a default fails it, and none is made. */
  async close(): Promise<void> {
    if (this.closed) return this.work;
    this.closed = true;
    this.work = this.work.then(async () => {
      for (const name of this.unwritten.filter((each) => !this.taken.has(each))) {
        this.waiting.set(name, storedBytes(name, fieldNamed(this.fields, name), undefined));
      }
      await this.writeReady();
      await this.sink.commit();
    });
    await this.discardOnFailure();
  }

  /** Gives up, and removes what was written. */
  async abort(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    this.work = this.work.then(() => Promise.reject(new JiglineError("cancelled", "The container was abandoned.")));
    await this.discardOnFailure().catch(() => {});
  }

  private requireUnset(name: string): void {
    if (this.closed) throw new JiglineError("conflict", "The container is closed.");
    if (this.taken.has(name))
      throw new JiglineError("conflict", `The field "${name}" is set already.`, { argument: name });
  }

  private enqueue(name: string, prepare: () => Promise<Waiting>): Promise<void> {
    this.taken.add(name);
    this.work = this.work.then(async () => {
      this.waiting.set(name, await prepare());
      await this.writeReady();
    });
    return this.discardOnFailure();
  }

  private async discardOnFailure(): Promise<void> {
    try {
      await this.work;
    } catch (error) {
      await this.sink.discard();
      await Promise.all(this.spools.map((spool) => fs.promises.rm(spool, { force: true })));
      throw error;
    }
  }

  private async writeReady(): Promise<void> {
    for (let name = this.unwritten[0]; name !== undefined; name = this.unwritten[0]) {
      const content = this.waiting.get(name);
      if (!content) return;
      if ("spool" in content) await this.copySpool(content.spool);
      else await this.writeField(content.length, [content]);
      this.waiting.delete(name);
      this.unwritten.shift();
    }
  }

  private async copySpool(spool: string): Promise<void> {
    const { size } = await fs.promises.stat(spool);
    await this.writeField(size, { [Symbol.asyncIterator]: () => fs.createReadStream(spool)[Symbol.asyncIterator]() });
    await fs.promises.rm(spool);
  }

  private async writeField(length: number, chunks: AsyncIterable<Buffer> | Buffer[]): Promise<void> {
    await this.sink.write(uvarintLe.encode(length));
    for await (const chunk of chunks) await this.sink.write(chunk);
  }
}
