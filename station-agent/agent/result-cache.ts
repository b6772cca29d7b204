import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { type PriorResult, priorResult } from "../../core/live/prior-results.ts";
import {
  parseJson,
  readTextIfPresent,
  refuseNewer,
  replaceFile,
  STORED_VERSION,
  versionOf,
} from "../../procedure/stored-file.ts";

export const MOST_CACHED_RESULTS = 100_000;
const HEADER = `${JSON.stringify({ format_version: STORED_VERSION })}\n`;

const entrySchema = priorResult.extend({ made_here: z.boolean().optional(), withdrawn: z.boolean().optional() });
export type CachedResult = z.output<typeof entrySchema>;

type Key = Pick<PriorResult, "serial_number" | "procedure">;
const keyOf = ({ serial_number, procedure }: Key): string => `${serial_number}\n${procedure}`.toLowerCase();
const linesOf = (entries: Iterable<CachedResult>): string =>
  Array.from(entries, (entry) => `${JSON.stringify(entry)}\n`).join("");

/** The latest known result of each unit and procedure, in a log where a later line replaces an earlier one. */
export class ResultCache {
  private readonly entries = new Map<string, CachedResult>();
  private lineCount = 0;
  /** The file is missing or ends in a torn line, so it cannot be appended to. */
  private needsRewrite = false;
  private writing = Promise.resolve();

  private constructor(private readonly file: string) {}

  static async open(folder: string): Promise<ResultCache> {
    const cache = new ResultCache(path.join(folder, "results.jsonl"));
    const text = (await readTextIfPresent(cache.file)) ?? "";
    const [header = "", ...lines] = text.split("\n");
    refuseNewer(cache.file, versionOf(parseJson(header)), STORED_VERSION);
    for (const line of lines) {
      const entry = entrySchema.safeParse(parseJson(line)).data;
      if (entry) cache.hold(entry);
    }
    cache.lineCount = lines.length;
    cache.needsRewrite = !text.endsWith("\n");
    return cache;
  }

  get(key: Key): CachedResult | undefined {
    return this.entries.get(keyOf(key));
  }

  /** Keeps each result unless one as late is known. */
  learn(results: readonly CachedResult[]): void {
    const news = results.filter((result) => {
      const known = this.get(result);
      if (known && Date.parse(known.started_at) >= Date.parse(result.started_at)) return false;
      this.hold(result);
      return true;
    });
    if (news.length > 0) this.write(news);
  }

  /** Takes the server's word, even where that is an older result or none, as it is after a run was deleted. */
  replace(key: Key, result: PriorResult | undefined): void {
    const known = this.get(key);
    const entry = result ?? (known && { ...known, withdrawn: true });
    if (!entry || (known?.started_at === result?.started_at && known?.passed === result?.passed)) return;
    this.hold(entry);
    this.write([entry]);
  }

  flush(): Promise<void> {
    return this.writing;
  }

  private hold(entry: CachedResult): void {
    this.entries.delete(keyOf(entry));
    if (!entry.withdrawn) this.entries.set(keyOf(entry), entry);
    if (this.entries.size > MOST_CACHED_RESULTS) this.entries.delete(this.entries.keys().next().value as string);
  }

  private write(news: readonly CachedResult[]): void {
    const append = async (): Promise<void> => {
      this.lineCount += news.length;
      const isTidy = !this.needsRewrite && this.lineCount < 2 * MOST_CACHED_RESULTS;
      if (isTidy) return fs.promises.appendFile(this.file, linesOf(news));
      await replaceFile(this.file, HEADER + linesOf(this.entries.values()));
      [this.lineCount, this.needsRewrite] = [this.entries.size, false];
    };
    this.writing = this.writing.then(append).catch(() => {
      this.needsRewrite = true;
    });
  }
}
