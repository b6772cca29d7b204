import fs from "node:fs";
import { extract, Header, Pax, type ReadEntry } from "tar";
import { sizeMeter } from "../../core/deployments/limits.ts";
import { staysInside } from "../../core/deployments/names.ts";
import { isJiglineError, JiglineError, messageOf } from "../../core/errors/error.ts";

const BLOCK_BYTES = 512;
const PLAIN_FILES = ["File", "OldFile", "ContiguousFile"];

export interface ArchiveEntry {
  path: string;
  size: number;
  executable: boolean;
  /** The file to read, or the bytes themselves. */
  source: string | Buffer;
}

const modeOf = (executable: boolean): number => (executable ? 0o755 : 0o644);

export function contentOf({ source }: ArchiveEntry): AsyncIterable<Buffer> | Buffer[] {
  return typeof source === "string" ? fs.createReadStream(source) : [source];
}

async function* blocksOf(entry: ArchiveEntry): AsyncGenerator<Buffer> {
  const { path, size, executable } = entry;
  if (!staysInside(path)) {
    throw new JiglineError("unsafe_archive", `The name ${JSON.stringify(path)} is not safe on every station.`, {
      suggestion: "Rename the file, with no backslash or control character.",
    });
  }
  const header = new Header({ path, size, mode: modeOf(executable), type: "File", uid: 0, gid: 0, mtime: new Date(0) });
  const block = Buffer.alloc(BLOCK_BYTES);
  const needsLongName = header.encode(block);
  if (needsLongName) yield new Pax({ path }).encode();
  yield block;
  let written = 0;
  for await (const chunk of contentOf(entry)) {
    written += chunk.length;
    yield chunk;
  }
  if (written !== size) throw new JiglineError("file_unreadable", `${path} changed while it was being packed.`);
  yield Buffer.alloc((BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES);
}

/** A tar archive with no times or owners. It is not compressed, because zlib's output differs between processors. */
export async function* tarOf(entries: readonly ArchiveEntry[]): AsyncGenerator<Buffer> {
  for (const entry of entries) yield* blocksOf(entry);
  yield Buffer.alloc(2 * BLOCK_BYTES);
}

export interface ExtractOptions {
  /** The archive's name in messages. */
  name: string;
  maxBytes: number;
  /** An npm package has one folder round its files, and npm passes over its links. */
  isPackage?: boolean;
}

/** Writes plain files, inside `folder` only. Resolves to their size in all. The archive may be gzipped. */
export async function extractArchive(file: string, folder: string, options: ExtractOptions): Promise<number> {
  const { name, maxBytes, isPackage } = options;
  const count = sizeMeter(name, maxBytes);
  let bytes = 0;

  function admits(entry: ReadEntry): boolean {
    count(entry.size);
    if (!staysInside(entry.path)) throw new Error(`${entry.path} leads outside its folder`);
    if (!PLAIN_FILES.includes(entry.type)) {
      if (isPackage || entry.type === "Directory") return false;
      throw new Error(`${entry.path} is a link or a device`);
    }
    entry.mode = modeOf(((entry.mode ?? 0) & 0o100) !== 0);
    bytes += entry.size;
    return true;
  }

  await fs.promises.mkdir(folder, { recursive: true });
  return new Promise((resolve, reject) => {
    const source = fs.createReadStream(file);
    const fail = (cause: unknown): false => {
      source.destroy();
      const message = `${name} cannot be unpacked: ${messageOf(cause)}.`;
      reject(isJiglineError(cause) ? cause : new JiglineError("unsafe_archive", message, { cause }));
      return false;
    };
    const filter = (_path: string, entry: ReadEntry | fs.Stats): boolean => {
      try {
        return admits(entry as ReadEntry);
      } catch (error) {
        return fail(error);
      }
    };
    const settings = { cwd: folder, strict: true, strip: isPackage ? 1 : 0, preserveOwner: false, noMtime: true };
    const unpacker = extract({ ...settings, filter });
    unpacker.on("error", fail).on("close", () => resolve(bytes));
    source.on("error", fail).pipe(unpacker);
  });
}
