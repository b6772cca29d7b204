/** A journal file is JSON lines: a header, then the events of one execution. */
import fs from "node:fs";
import { z } from "zod";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { type RunEvent, runEventSchema } from "../../core/run/events.ts";
import { parseJson } from "../../procedure/stored-file.ts";

export const JOURNAL_VERSION = 1;

const headerSchema = z.object({
  type: z.literal("journal"),
  format_version: z.int().min(1),
  /** The process that writes it. */
  writer: z.object({ pid: z.int(), birth: z.string().optional() }).optional().catch(undefined),
});
export type JournalHeader = z.output<typeof headerSchema>;

export interface JournalContents {
  header?: JournalHeader;
  events: RunEvent[];
  /** Whole lines that cannot be read. A torn last line is not one of them. */
  damagedLines: number;
  /** The file does not end in a line break. */
  torn: boolean;
}

const NEWLINE = 0x0a;

/** From bytes, as a whole journal may be longer than the longest string. */
function* linesOf(bytes: Buffer): Generator<{ text: string; whole: boolean }> {
  for (let start = 0; start < bytes.length; ) {
    const found = bytes.indexOf(NEWLINE, start);
    const end = found < 0 ? bytes.length : found;
    // A power cut can leave zeros where a block was never written.
    const text = bytes
      .toString("utf8", start, end)
      .replace(/^\0+|(?<!\0)\0+$/g, "")
      .trim();
    if (text) yield { text, whole: found >= 0 };
    start = end + 1;
  }
}

export function parseJournal(bytes: Buffer, file: string): JournalContents {
  const contents: JournalContents = { events: [], damagedLines: 0, torn: bytes.length > 0 && bytes.at(-1) !== NEWLINE };
  for (const { text, whole } of linesOf(bytes)) {
    const line = parseJson(text);
    const header = contents.header || contents.events.length > 0 ? undefined : headerSchema.safeParse(line).data;
    if (header) contents.header = supported(header, file);
    // The line itself is kept, as parsing would drop a key named __proto__.
    else if (runEventSchema.safeParse(line).success) contents.events.push(line as RunEvent);
    else if (whole) contents.damagedLines++;
  }
  return contents;
}

function supported(header: JournalHeader, file: string): JournalHeader {
  if (header.format_version <= JOURNAL_VERSION) return header;
  throw new JiglineError("newer_format", `${file} is a version ${header.format_version} journal.`, {
    position: { file },
    constraint: `version ${JOURNAL_VERSION} or older`,
    suggestion: "Upgrade Jigline to read it.",
  });
}

export async function readJournalFile(file: string): Promise<JournalContents> {
  const bytes = await fs.promises.readFile(file).catch((cause: unknown) => {
    throw new JiglineError("file_unreadable", `Cannot read the journal ${file}: ${messageOf(cause)}`, { cause });
  });
  return parseJournal(bytes, file);
}
