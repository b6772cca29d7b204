import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../../core/errors/error.ts";
import { unreadable } from "../../procedure/files/read-bytes.ts";

const EXTENSIONS = ["json", "jsonl", "csv", "tsv", "xlsx", "xls", "ods", "binpack"];
/** Hidden files, and the lock file that Excel keeps beside an open workbook. */
const NOT_DATA = /(^|[\\/])(\.|~\$)/;

function filesIn(folder: string): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const wanted = names.filter(
    (name) => EXTENSIONS.includes(path.extname(name).slice(1).toLowerCase()) && !NOT_DATA.test(name),
  );
  if (wanted.length > 0) return wanted.sort().map((name) => path.join(folder, name));
  throw new JiglineError("not_found", `${folder} holds no file to import.`, {
    suggestion: `Their names end in: ${EXTENSIONS.join(", ")}.`,
  });
}

function isFolder(given: string): boolean {
  try {
    return fs.statSync(given).isDirectory();
  } catch (cause) {
    throw unreadable(given, cause);
  }
}

/** A name that leads nowhere refuses the whole call, before anything is imported. */
export function findFiles(given: string[]): string[] {
  return [...new Set(given.flatMap((each) => (isFolder(each) ? filesIn(each) : each)))];
}
