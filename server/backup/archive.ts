/**
 * A backup file: the line `jigline-backup VERSION`, then gzip. Inside are sections, each a series of chunks that a
 * 32-bit length leads and an empty chunk ends. Nothing has to be measured first, so any size streams through.
 */
import fs from "node:fs";
import { pipeline, Readable } from "node:stream";
import zlib from "node:zlib";
import { isJiglineError, JiglineError, messageOf } from "../../core/errors/error.ts";
import { readStart } from "../../procedure/files/read-start.ts";
import { refuseNewer } from "../../procedure/stored-file.ts";

const FORMAT_VERSION = 1;
const FIRST_LINE = /^jigline-backup (\d{1,9})\n/;
const LENGTH_BYTES = 4;
const CHUNK_BYTES = 256 * 1024;

export type Section = AsyncIterable<Buffer> | Iterable<Buffer>;

function lengthOf(length: number): Buffer {
  const bytes = Buffer.alloc(LENGTH_BYTES);
  bytes.writeUInt32BE(length);
  return bytes;
}

async function* framed(sections: AsyncIterable<Section>): AsyncGenerator<Buffer> {
  for await (const section of sections) {
    for await (const bytes of section) {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        const chunk = bytes.subarray(start, start + CHUNK_BYTES);
        yield Buffer.concat([lengthOf(chunk.length), chunk]);
      }
    }
    yield lengthOf(0);
  }
}

/** The bytes of a whole file. */
export async function* packArchive(sections: AsyncIterable<Section>): AsyncGenerator<Buffer> {
  yield Buffer.from(`jigline-backup ${FORMAT_VERSION}\n`);
  // The fastest level: tables compress well at any, and the snapshot is held for as long as this takes.
  const gzip = zlib.createGzip({ level: 1, chunkSize: CHUNK_BYTES });
  yield* pipeline(Readable.from(framed(sections)), gzip, () => {});
}

export function damaged(file: string, why: string): JiglineError {
  return new JiglineError("invalid_backup", `${file} is damaged or cut short: ${why}.`, {
    position: { file },
    suggestion: "Copy it again, or use another backup. Nothing was restored.",
  });
}

async function firstLineOf(file: string): Promise<RegExpExecArray | null> {
  return FIRST_LINE.exec((await readStart(file, 32)).toString("latin1"));
}

export async function isArchive(file: string): Promise<boolean> {
  return (await firstLineOf(file)) !== null;
}

export class ArchiveReader {
  private readonly pieces: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  private constructor(
    private readonly file: string,
    start: number,
  ) {
    const gunzip = zlib.createGunzip({ chunkSize: CHUNK_BYTES });
    this.pieces = pipeline(fs.createReadStream(file, { start }), gunzip, () => {})[Symbol.asyncIterator]();
  }

  static async open(file: string): Promise<ArchiveReader> {
    const line = await firstLineOf(file);
    if (!line) {
      const suggestion = "Give the file that jigline backup wrote.";
      throw new JiglineError("invalid_backup", `${file} is not a Jigline backup.`, { position: { file }, suggestion });
    }
    refuseNewer(file, Number(line[1]), FORMAT_VERSION);
    return new ArchiveReader(file, line[0].length);
  }

  async *section(): AsyncGenerator<Buffer> {
    for (;;) {
      const length = (await this.take(LENGTH_BYTES)).readUInt32BE();
      if (length === 0) return;
      if (length > CHUNK_BYTES) throw damaged(this.file, "a chunk is too long");
      yield await this.take(length);
    }
  }

  async skipSection(): Promise<void> {
    for await (const _ of this.section());
  }

  /** gzip's checksum is only compared at the very end. */
  async expectEnd(): Promise<void> {
    if (this.held.length > 0 || (await this.fill())) throw damaged(this.file, "it goes on after its last table");
  }

  async close(): Promise<void> {
    await this.pieces.return?.();
  }

  private async fill(): Promise<boolean> {
    const { done, value } = await this.pieces.next().catch((error) => {
      throw isJiglineError(error) ? error : damaged(this.file, messageOf(error));
    });
    if (!done) this.held = Buffer.concat([this.held, value]);
    return !done;
  }

  private async take(length: number): Promise<Buffer> {
    while (this.held.length < length) {
      if (!(await this.fill())) throw damaged(this.file, "it ends early");
    }
    const taken = this.held.subarray(0, length);
    this.held = this.held.subarray(length);
    return taken;
  }
}
