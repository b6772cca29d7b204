import type { z } from "zod";
import { describeIssue, type Issue, narrowed, quoted, subjectOf, wordIssue } from "./issue-wording.ts";
import { isMap } from "./json.ts";
import { nearestWord, suggestWord } from "./nearest-word.ts";
import { type Path, type Problems, pathText, valueAt } from "./problems.ts";
import { SIZE_LIMITS } from "./size-limits.ts";
import { asText, isSpelled, plain } from "./spelling.ts";

/** An empty key counts as absent, except for these, where that would silently drop a limit or a phase's code. */
const NEVER_EMPTY = /^((marginal_)?(min|max)|matches|nominal|tolerance|python|typescript|executable|for_each|file)$/;
const EXECUTION_KEYS = ["slots", "workers", "strategy", "on_first_failure", "timeout"];
const MOST_PASSES = 12;

/** A copy with the value at `path` replaced, or with undefined removed. Aliases share values, so nothing is changed in place. */
function withValue(root: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  const inner = withValue(valueAt(root, [step]), rest, value);
  if (Array.isArray(root)) return root.with(Number(step), inner);
  if (!isMap(root)) return root;
  const { [step]: _, ...others } = root;
  return inner === undefined ? others : { ...root, [step]: inner };
}

/** Reports each issue and mends the value enough for the rest of it to be checked. */
class Repair {
  /** Maps that a dropped value has left empty or incomplete, which is no further fault. */
  private readonly thinned = new Set<string>();

  constructor(
    public value: unknown,
    private readonly base: Path,
    private readonly problems: Problems,
  ) {}

  mend(issue: Issue, parsed: unknown): void {
    const path = this.writtenPath(parsed, issue.path as Path);
    const found = valueAt(parsed, path);
    const where = [...this.base, ...path];
    const key = path.at(-1);
    const needsNumber = issue.code === "invalid_type" && issue.expected === "number";
    if (issue.code === "unrecognized_keys" && !isSpelled(found)) {
      for (const unknown of issue.keys.slice(0, SIZE_LIMITS.problems))
        this.unknownKey(path, unknown, issue.message.split(" "));
    } else if (found === null && typeof key === "string" && !NEVER_EMPTY.test(key)) {
      this.set(path, undefined);
    } else if (issue.code === "invalid_type" && issue.expected === "string" && asText(found) !== found) {
      this.set(path, asText(found));
    } else if (isSpelled(found) && issue.code !== "custom" && (!needsNumber || found.$number !== null)) {
      this.set(path, needsNumber ? found.$number : plain(found));
    } else {
      const { message, suggestion } = describeIssue(issue, where, found);
      const isEcho =
        found === undefined
          ? this.problems.wasDropped(where)
          : issue.code === "custom" && this.thinned.has(pathText(path));
      if (!isEcho) this.problems.error(where, message, { suggestion });
      this.drop(found === undefined ? path.slice(0, -1) : path);
    }
  }

  /** A schema may have turned a scalar into a list or a map, and so see a longer path than was written. */
  private writtenPath(root: unknown, path: Path): Path {
    const isScalarAt = (length: number) => {
      const value = valueAt(root, path.slice(0, length));
      return typeof path[length] === "number" ? !Array.isArray(value) : !isMap(value) || isSpelled(value);
    };
    const end = path.findIndex((_, length) => isScalarAt(length));
    return end === -1 ? path : path.slice(0, end);
  }

  private unknownKey(path: Path, key: string, known: string[]): void {
    const where = [...this.base, ...path];
    const place = where.length > 0 ? ` in ${subjectOf(where).replace("Item", "item")}` : "";
    const isMisplaced = known.includes("execution") && EXECUTION_KEYS.includes(key);
    const suggestion = isMisplaced ? 'Move it under "execution".' : suggestWord(key, known);
    this.problems.error([...where, key], `Unknown key ${quoted(key)}${place}.`, { code: "unknown_key", suggestion });
    const meant = nearestWord(key, known);
    if (meant && valueAt(this.value, [...path, meant]) === undefined && !this.problems.wasDropped([...where, meant])) {
      this.problems.respell([...where, meant], key);
      this.problems.drop([...where, meant]);
      this.set([...path, meant], valueAt(this.value, [...path, key]));
    }
    this.set([...path, key], undefined);
  }

  /** Drops the whole list around a faulty item, since dropping the item would shift the positions of the others. */
  private drop(path: Path): void {
    const keyPath = path.slice(0, path.findLastIndex((step) => typeof step === "string") + 1);
    this.problems.drop([...this.base, ...keyPath]);
    this.thinned.add(pathText(keyPath.slice(0, -1)));
    this.set(keyPath, undefined);
  }

  private set(path: Path, value: unknown): void {
    if (path.length === 0 || valueAt(this.value, path.slice(0, -1)) !== undefined)
      this.value = withValue(this.value, path, value);
  }
}

/**
 * Parses the value at `path` of a document. Faults are reported, and the result is what remains without them, so that
 * later checks can find theirs in the same go. Undefined if nothing usable remains.
 */
export function parseLeniently<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: Path,
  problems: Problems,
): z.output<Schema> | undefined {
  const repair = new Repair(value ?? null, path, problems);
  for (let pass = 0; pass < MOST_PASSES && repair.value !== undefined; pass++) {
    const attempt = repair.value;
    const parsed = schema.safeParse(attempt, { error: wordIssue });
    if (parsed.success) return parsed.data;
    // Unknown keys go first: one may be the misspelling of a key that is reported as missing.
    const issues = parsed.error.issues.flatMap(narrowed);
    const unknownKeys = issues.filter((issue) => issue.code === "unrecognized_keys");
    const mended = unknownKeys.length > 0 ? unknownKeys : issues;
    for (const issue of mended.slice(0, 10 * SIZE_LIMITS.problems)) repair.mend(issue, attempt);
  }
  if (repair.value !== undefined) problems.error(path, `${subjectOf(path)} is not valid.`);
  return undefined;
}
