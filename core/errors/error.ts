import type { ErrorCode } from "./codes.ts";

export interface FilePosition {
  file: string;
  /** From 1. */
  line?: number;
  /** From 1. */
  column?: number;
}

/** What the terminal, `--json`, REST and MCP all carry. */
export interface ErrorFields {
  code: ErrorCode;
  message: string;
  /** What to do about it. */
  suggestion?: string;
  /** The flag, field or path at fault. */
  argument?: string;
  position?: FilePosition;
  /** The rule that was broken, such as "at most 60 characters". */
  constraint?: string;
  /** Each fault, where several were found at once. */
  problems?: ErrorFields[];
}

export type ErrorDetails = Omit<ErrorFields, "code" | "message"> & { cause?: unknown };

// Next.js and procedure bundles hold their own copies of this module, so `instanceof` would miss their errors.
const BRAND = Symbol.for("jigline.error");

export class JiglineError extends Error implements ErrorFields {
  readonly code: ErrorCode;
  declare readonly suggestion?: string;
  declare readonly argument?: string;
  declare readonly position?: FilePosition;
  declare readonly constraint?: string;
  declare readonly problems?: ErrorFields[];

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.name = "JiglineError";
    this.code = code;
    Object.assign(this, details);
    Object.defineProperty(this, BRAND, { value: true });
  }

  toJSON(): ErrorFields {
    const { code, message, suggestion, argument, position, constraint, problems } = this;
    return { code, message, suggestion, argument, position, constraint, problems };
  }
}

export function isJiglineError(error: unknown, code?: ErrorCode): error is JiglineError {
  return error instanceof Error && BRAND in error && (code === undefined || systemCodeOf(error) === code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node or Postgres error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function errorFields(error: unknown): ErrorFields {
  return isJiglineError(error) ? error.toJSON() : { code: "internal", message: messageOf(error) };
}

/** `procedure.yaml:4:5` */
export function formatPosition({ file, line, column }: FilePosition): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}
