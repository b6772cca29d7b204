import fs from "node:fs";
import path from "node:path";
import { JiglineError, systemCodeOf } from "../../core/errors/error.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";

export interface ReadOptions {
  /** Nothing outside this folder is read, through a symbolic link either. */
  root?: string;
  /** The file's name in messages. Default: its path. */
  name?: string;
  maxBytes?: number;
}

const CAUSES: Record<string, string> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EACCES: "may not be read by this user",
  EPERM: "may not be read by this user",
};

export function unreadable(name: string, cause: unknown): JiglineError {
  const code = systemCodeOf(cause) ?? "";
  return new JiglineError("file_unreadable", `${name} ${CAUSES[code] ?? `cannot be read (${code})`}.`, { cause });
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** Where a path leads through symbolic links, as far as it exists. */
function realPath(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch {
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}

export function escapesRoot(file: string, root: string | undefined): boolean {
  return root !== undefined && !isInside(realPath(path.resolve(root)), realPath(path.resolve(file)));
}

export function readBytes(
  file: string,
  { root, name = file, maxBytes = SIZE_LIMITS.fileBytes }: ReadOptions = {},
): Buffer {
  if (escapesRoot(file, root)) throw new JiglineError("file_unreadable", `${name} is outside the repository.`);
  let size: number;
  try {
    const stats = fs.statSync(file);
    // Reading a pipe or a device could block for ever.
    if (!stats.isFile()) throw new JiglineError("file_unreadable", `${name} is not a file.`);
    size = stats.size;
    if (size <= maxBytes) return fs.readFileSync(file);
  } catch (cause) {
    if (cause instanceof JiglineError) throw cause;
    throw unreadable(name, cause);
  }
  const constraint = `at most ${maxBytes / 2 ** 20} MiB`;
  throw new JiglineError("too_large", `${name} is too large: it has ${size} bytes, and the limit is ${constraint}.`, {
    constraint,
  });
}
