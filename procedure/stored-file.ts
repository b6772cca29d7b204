/** Small JSON files that Jigline keeps for itself. Each has a `format_version`, and is replaced whole or not at all. */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { z } from "zod";
import { JiglineError, messageOf, systemCodeOf } from "../core/errors/error.ts";

export const STORED_VERSION = 1;

export function refuseNewer(file: string, version: unknown, known: number): void {
  if (typeof version !== "number" || version <= known) return;
  throw new JiglineError("newer_format", `${file} is in version ${version} of its format.`, {
    position: { file },
    constraint: `version ${known} or older`,
    suggestion: "Upgrade Jigline to read it.",
  });
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function versionOf(stored: unknown): unknown {
  return typeof stored === "object" && stored !== null && "format_version" in stored
    ? stored.format_version
    : undefined;
}

export async function readTextIfPresent(file: string): Promise<string | undefined> {
  return fs.promises.readFile(file, "utf8").catch((cause: unknown) => {
    if (systemCodeOf(cause) === "ENOENT") return undefined;
    throw new JiglineError("file_unreadable", `Cannot read ${file}: ${messageOf(cause)}`, { cause });
  });
}

/** Undefined where the file is missing. Rejects with `newer_format`, or with `settings_invalid` if it is damaged. */
export async function readStored<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
): Promise<z.output<Schema> | undefined> {
  const text = await readTextIfPresent(file);
  if (text === undefined) return undefined;
  const stored = parseJson(text);
  refuseNewer(file, versionOf(stored), STORED_VERSION);
  const parsed = schema.safeParse(stored);
  if (parsed.success) return parsed.data;
  throw new JiglineError("settings_invalid", `${file} is damaged.`, {
    position: { file },
    suggestion: "Restore the file, or delete it to start afresh.",
  });
}

/** For a file that can be made again: damage to it must not stop the line. */
export function unlessDamaged(error: unknown): undefined {
  if (systemCodeOf(error) !== "settings_invalid") throw error;
}

/** Readable by this user alone. */
export async function replaceFile(file: string, text: string): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    await fs.promises.mkdir(path.dirname(file), { recursive: true });
    await fs.promises.writeFile(draft, text, { mode: 0o600, flush: true });
    await fs.promises.rename(draft, file);
  } catch (cause) {
    await fs.promises.rm(draft, { force: true }).catch(() => {});
    throw unwritableFolder(path.dirname(file), cause);
  }
}

export function writeStored(file: string, value: object): Promise<void> {
  return replaceFile(file, `${JSON.stringify({ format_version: STORED_VERSION, ...value }, null, 2)}\n`);
}

export function unwritableFolder(folder: string, cause: unknown): JiglineError {
  return new JiglineError("folder_unwritable", `Cannot write in ${folder}: ${messageOf(cause)}`, {
    cause,
    suggestion: "Free some disk space, mend the folder's permissions, or name another folder with --data.",
  });
}
