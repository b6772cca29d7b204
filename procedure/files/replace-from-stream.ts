import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";

/** The file gets its name only once it is whole and on disk. Readable by this user alone. Resolves to its size. */
export async function replaceFileFrom(file: string, content: AsyncIterable<Uint8Array>): Promise<number> {
  const draft = `${file}.${randomUUID()}.tmp`;
  const unwritable = (cause: unknown): never => {
    const suggestion = "Free some disk space, mend the folder's permissions, or name another file.";
    throw new JiglineError("folder_unwritable", `Cannot write ${file}: ${messageOf(cause)}`, { suggestion, cause });
  };
  await fs.promises.mkdir(path.dirname(file), { recursive: true }).catch(unwritable);
  const handle = await fs.promises.open(draft, "ax", 0o600).catch(unwritable);
  try {
    let size = 0;
    for await (const bytes of content) {
      await handle.appendFile(bytes).catch(unwritable);
      size += bytes.length;
    }
    await handle.sync().catch(unwritable);
    await handle.close();
    await fs.promises.rename(draft, file).catch(unwritable);
    return size;
  } catch (error) {
    await handle.close();
    await fs.promises.rm(draft, { force: true });
    throw error;
  }
}
