import { randomUUID } from "node:crypto";
import fs from "node:fs";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import type { SFTPWrapper } from "ssh2";
import { ByteStore } from "../byte-store.ts";
import { tooMuch } from "./session.ts";

/** Its reader hears of faults itself. One in closing the handle comes after that reader has left, and would be uncaught. */
function readStream(sftp: SFTPWrapper, remote: string): Readable {
  return sftp.createReadStream(remote).on("error", () => {});
}

/** The file appears whole or not at all. It is read to its end, since those in /proc claim a size of 0. */
export async function download(sftp: SFTPWrapper, remote: string, local: string, signal: AbortSignal): Promise<void> {
  const partial = `${local}.${randomUUID()}.part`;
  const file = await fs.promises.open(partial, "wx");
  try {
    await pipeline(readStream(sftp, remote), file.createWriteStream(), { signal });
    await fs.promises.rename(partial, local);
  } finally {
    await fs.promises.rm(partial, { force: true });
  }
}

export async function upload(sftp: SFTPWrapper, local: string, remote: string, mode?: number): Promise<void> {
  // Otherwise the remote file would be emptied before the fault shows.
  if (!(await fs.promises.stat(local)).isFile()) throw new Error(`${local} is not a file`);
  await new Promise<void>((resolve, reject) =>
    sftp.fastPut(local, remote, { mode }, (error) => (error ? reject(error) : resolve())),
  );
}

export async function readWhole(sftp: SFTPWrapper, remote: string, maxLength: number): Promise<Buffer> {
  const content = new ByteStore();
  for await (const chunk of readStream(sftp, remote)) {
    content.append(chunk);
    if (content.length > maxLength) throw tooMuch(remote, maxLength);
  }
  return content.take();
}

export function writeWhole(sftp: SFTPWrapper, remote: string, data: Buffer): Promise<void> {
  return new Promise((resolve, reject) => sftp.writeFile(remote, data, (error) => (error ? reject(error) : resolve())));
}

export function remove(sftp: SFTPWrapper, remote: string): Promise<void> {
  return promisify(sftp.unlink).call(sftp, remote);
}

/** Plain SFTP refuses to replace a file. OpenSSH's extension does, and ssh2 throws at once where a server lacks it. */
export function rename(sftp: SFTPWrapper, from: string, to: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const done = (error?: Error | null): void => (error ? reject(error) : resolve());
    try {
      sftp.ext_openssh_rename(from, to, done);
    } catch {
      sftp.rename(from, to, done);
    }
  });
}
