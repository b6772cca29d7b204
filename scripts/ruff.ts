// Usage: tsx scripts/ruff.ts [--write]. Lints every Python file and checks its format, or with --write formats it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { type Diagnostic, PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { parse } from "smol-toml";

const write = process.argv.includes("--write");
const ruff = new Workspace(parse(fs.readFileSync("ruff.toml", "utf8")), PositionEncoding.Utf16);

function pythonFiles(): string[] {
  const listing = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.py"]);
  return listing.toString().split("\0").filter(fs.existsSync);
}

function problemsIn(file: string): string[] {
  const source = fs.readFileSync(file, "utf8");
  const formatted = format(source);
  if (write && formatted !== source) fs.writeFileSync(file, formatted);
  const found: Diagnostic[] = ruff.check(write ? formatted : source);
  const problems = found.map(
    ({ code, message, start_location: at }) => `${file}:${at.row}:${at.column}: ${code} ${message}`,
  );
  return write || formatted === source
    ? problems
    : [...problems, `${file}: not formatted; run tsx scripts/ruff.ts --write`];
}

/** A file that does not parse is left as it is, for the linter to report. */
function format(source: string): string {
  try {
    return ruff.format(source);
  } catch {
    return source;
  }
}

const problems = pythonFiles().flatMap(problemsIn);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
