import fs from "node:fs/promises";
import { JiglineError, messageOf } from "../../../core/errors/error.ts";
import { asBuffer } from "../wire/message.ts";
import { damaged } from "./layout.ts";

/** Bytes that can be read from any offset. */
export interface Source {
  size: number;
  /** Fewer than `length` bytes only where the source ends. */
  read(offset: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export async function openSource(from: string | Uint8Array): Promise<Source> {
  if (typeof from === "string") return openFile(from);
  const bytes = asBuffer(from);
  return {
    size: bytes.length,
    read: async (offset, length) => bytes.subarray(offset, offset + length),
    async close() {},
  };
}

async function openFile(file: string): Promise<Source> {
  const refuse = (reason: string, cause?: unknown) =>
    new JiglineError("file_unreadable", `Cannot read ${file}: ${reason}.`, { position: { file }, cause });
  const handle = await fs.open(file).catch((error: unknown) => Promise.reject(refuse(messageOf(error), error)));
  const stats = await handle.stat();
  if (!stats.isFile()) {
    await handle.close();
    throw refuse("it is not a file");
  }
  async function read(offset: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, stats.size - offset)));
    for (let filled = 0; filled < bytes.length; ) {
      const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, offset + filled);
      if (bytesRead === 0) throw damaged(`${file} became shorter while it was being read.`);
      filled += bytesRead;
    }
    return bytes;
  }
  return { size: stats.size, read, close: () => handle.close() };
}
