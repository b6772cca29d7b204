import fs from "node:fs";
import { z } from "zod";
import { parseJson } from "../../procedure/stored-file.ts";

const TAIL_BYTES = 16_384;

const endingSchema = z.object({ type: z.literal("run_finished"), verdicts: z.array(z.unknown()) });

/**
 * How many runs a finished journal holds, from its last line alone, so that a long queue is counted quickly.
 * Undefined where that line is no ending or is too long: the journal then has to be read.
 */
export async function finishedRunsIn(file: string): Promise<number | undefined> {
  const handle = await fs.promises.open(file, "r");
  try {
    const { size } = await handle.stat();
    const length = Math.min(size, TAIL_BYTES);
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, size - length);
    const lastLine = buffer.toString("utf8", buffer.lastIndexOf("\n", -2) + 1);
    return endingSchema.safeParse(parseJson(lastLine)).data?.verdicts.length;
  } finally {
    await handle.close();
  }
}
