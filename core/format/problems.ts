import type { ErrorCode } from "../errors/codes.ts";
import { type ErrorFields, type FilePosition, formatPosition, JiglineError } from "../errors/error.ts";
import { isMap, own } from "./json.ts";
import { suggestWord } from "./nearest-word.ts";
import { SIZE_LIMITS } from "./size-limits.ts";

/** The keys and indexes that lead to a value in a document. */
export type Path = readonly (string | number)[];

export interface Problem {
  code: ErrorCode;
  path: Path;
  message: string;
  suggestion?: string;
  /** Another place whose values helped cause it. */
  related?: Path;
}

type Details = Partial<Pick<Problem, "code" | "suggestion" | "related">>;

interface Circumstances {
  /** Added to each message, such as `row 3 of rails.csv`. */
  note?: string;
  ignore?: (problem: Problem) => boolean;
}

export function valueAt(root: unknown, path: Path): unknown {
  const step = (value: unknown, key: string | number) =>
    Array.isArray(value) ? value[Number(key)] : isMap(value) ? own(value, String(key)) : undefined;
  return path.reduce(step, root);
}

/** `main[0].measurements[2].min` */
export function pathText(path: Path): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
}

/** Gathers all that is wrong with a document, so that its author can mend it in one go. */
export class Problems {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  private readonly seen = new Set<string>();
  private readonly dropped = new Set<string>();
  private readonly misspelt = new Map<string, string>();
  private circumstances: Circumstances = {};

  error(path: Path, message: string, details: Details = {}): void {
    this.add(this.errors, { code: "invalid_value", path, message, ...details });
  }

  warn(path: Path, message: string, suggestion?: string): void {
    this.add(this.warnings, { code: "likely_mistake", path, message, suggestion });
  }

  /** A name that should be one of `known`. */
  unknown(path: Path, message: string, word: string, known: Iterable<string>, related?: Path): void {
    if (this.errors.length >= SIZE_LIMITS.problems) return;
    this.error(path, message, { code: "unknown_reference", suggestion: suggestWord(word, known), related });
  }

  under<T>(circumstances: Circumstances, work: () => T): T {
    const outer = this.circumstances;
    this.circumstances = { ...outer, ...circumstances };
    try {
      return work();
    } finally {
      this.circumstances = outer;
    }
  }

  ignores(path: Path): boolean {
    return this.circumstances.ignore?.({ code: "invalid_value", path, message: "" }) ?? false;
  }

  /** Notes that a faulty value was left out to go on, so that its absence is not reported as a second fault. */
  drop(path: Path): void {
    this.dropped.add(pathText(path));
  }

  wasDropped(path: Path): boolean {
    return this.dropped.size > 0 && this.dropped.has(pathText(path));
  }

  /** Notes that a misspelt key was read as the last of `path`, so that faults below it still find their line. */
  respell(path: Path, written: string): void {
    this.misspelt.set(pathText(path), written);
  }

  private add(list: Problem[], problem: Problem): void {
    const { note, ignore } = this.circumstances;
    // A fault in a template is the same for each row.
    const identity = `${pathText(problem.path)} ${problem.message}`;
    if (list.length >= SIZE_LIMITS.problems || this.seen.has(identity)) return;
    const path = problem.path.map(
      (step, index) => this.misspelt.get(pathText(problem.path.slice(0, index + 1))) ?? step,
    );
    if (ignore?.({ ...problem, path })) return;
    this.seen.add(identity);
    list.push({
      ...problem,
      path,
      message: note ? `${problem.message.replace(/\.$/, "")} (${note}).` : problem.message,
    });
  }
}

export function problemFields({ code, path, message, suggestion }: Problem, position?: FilePosition): ErrorFields {
  return { code, message, suggestion, argument: pathText(path) || undefined, position };
}

/** One error for several problems. It reads as the first, and lists them all. */
export function refusal(code: ErrorCode, problems: ErrorFields[]): JiglineError {
  const { message = "", suggestion, argument, position } = problems[0] ?? {};
  const placed = position ? `${formatPosition(position)}: ${message}` : message;
  return new JiglineError(code, placed, { suggestion, argument, position, problems });
}

/** Runs a check on something that code handed over, where there is no file to point into. */
export function checked<T>(what: string, check: (problems: Problems) => T | undefined): T {
  const problems = new Problems();
  const value = check(problems);
  if (value !== undefined && problems.errors.length === 0) return value;
  const sentences = problems.errors.flatMap(({ message, suggestion }) =>
    suggestion ? [message, suggestion] : message,
  );
  throw new JiglineError("invalid_argument", `${what}: ${sentences.join(" ")}`);
}
