import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { JiglineError, messageOf, systemCodeOf } from "../core/errors/error.ts";
import { sha256Hex } from "./sha256.ts";

/** Creates the folder if need be, and proves that a file can be written in it. */
export function requireWritable(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.rmdirSync(fs.mkdtempSync(path.join(folder, ".probe-")));
  } catch (error) {
    throw new JiglineError("folder_unwritable", `Cannot write to the data folder ${folder}: ${messageOf(error)}.`, {
      suggestion: "Give this user write access to it, or choose another folder with --data.",
    });
  }
}

/** A local socket's name. On Linux and Windows it is no file, and goes with its process however that ends. */
function lockAddress(folder: string): string {
  const name = `jigline-${sha256Hex(fs.realpathSync(folder)).slice(0, 24)}`;
  if (process.platform === "linux") return `\0${name}`;
  return process.platform === "win32" ? `\\\\.\\pipe\\${name}` : path.join(os.tmpdir(), name);
}

async function removeIfStale(address: string): Promise<void> {
  if (process.platform === "linux" || process.platform === "win32") return;
  const probe = net.connect(address);
  await once(probe, "connect").catch(() => fs.rmSync(address, { force: true }));
  probe.destroy();
}

/** Makes this process the folder's only `holder`, such as "server". Returns the function that lets go. */
export async function lockFolder(folder: string, holder: string): Promise<() => Promise<void>> {
  requireWritable(folder);
  const address = lockAddress(folder);
  await removeIfStale(address);
  const lock = net.createServer((socket) => socket.destroy()).unref();
  await once(lock.listen(address), "listening").catch((error) => {
    if (systemCodeOf(error) !== "EADDRINUSE") throw error;
    throw new JiglineError("folder_in_use", `Another Jigline ${holder} is already running on ${folder}.`, {
      suggestion: "Stop that one first, or choose another folder with --data.",
    });
  });
  return async () => {
    await once(lock.close(), "close");
  };
}
