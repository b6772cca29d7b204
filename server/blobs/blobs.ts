import { createHash, randomUUID } from "node:crypto";
import type { Pool } from "pg";
import { JiglineError } from "../../core/errors/error.ts";
import { select } from "../database/sql.ts";

const CHUNK_BYTES = 1024 * 1024;

export interface StoredBlob {
  /** In hex. Keep it in a column with a foreign key to `blobs`, or the blob is swept a day later. */
  sha256: string;
  size: number;
}

type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface Blobs {
  /** Holds one chunk in memory at a time. Equal bytes are stored once. */
  write(source: Bytes): Promise<StoredBlob>;
  read(sha256: string): AsyncIterable<Buffer>;
}

async function* inChunks(source: Bytes): AsyncGenerator<Buffer> {
  let pieces: Uint8Array[] = [];
  let held = 0;
  for await (const piece of source) {
    pieces.push(piece);
    held += piece.length;
    if (held < CHUNK_BYTES) continue;
    let rest = Buffer.concat(pieces);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) yield rest.subarray(0, CHUNK_BYTES);
    pieces = [rest];
    held = rest.length;
  }
  if (held > 0) yield Buffer.concat(pieces);
}

// No transaction spans a write or a read, so a slow sender or reader holds no connection.
export function postgresBlobs(pool: Pool): Blobs {
  async function write(source: Bytes): Promise<StoredBlob> {
    const chunkSet = randomUUID();
    const discard = () => pool.query("DELETE FROM blob_chunks WHERE chunk_set = $1", [chunkSet]);
    const hash = createHash("sha256");
    let size = 0;
    try {
      for await (const chunk of inChunks(source)) {
        const row = [chunkSet, size / CHUNK_BYTES, chunk];
        await pool.query("INSERT INTO blob_chunks (chunk_set, position, data) VALUES ($1, $2, $3)", row);
        hash.update(chunk);
        size += chunk.length;
      }
    } catch (error) {
      await discard();
      throw error;
    }
    const sha256 = hash.digest("hex");
    const [kept] = await select<{ chunk_set: string }>(
      pool,
      `INSERT INTO blobs (sha256, size, chunk_set) VALUES ($1, $2, $3)
       ON CONFLICT (sha256) DO UPDATE SET stored_at = now() RETURNING chunk_set`,
      [sha256, size, chunkSet],
    );
    if (kept?.chunk_set !== chunkSet) await discard();
    return { sha256, size };
  }

  async function* read(sha256: string): AsyncGenerator<Buffer> {
    const [blob] = await select<{ chunk_set: string; size: number }>(
      pool,
      "SELECT chunk_set, size::float8 FROM blobs WHERE sha256 = $1",
      [sha256],
    );
    if (!blob) throw new JiglineError("not_found", `File ${sha256} was not found.`);
    for (let position = 0; position * CHUNK_BYTES < blob.size; position++) {
      const [chunk] = await select<{ data: Buffer }>(
        pool,
        "SELECT data FROM blob_chunks WHERE chunk_set = $1 AND position = $2",
        [blob.chunk_set, position],
      );
      if (!chunk) throw new JiglineError("not_found", `File ${sha256} was deleted while it was being read.`);
      yield chunk.data;
    }
  }

  return { write, read };
}
