import { z } from "zod";
import { CODES, type ErrorCode } from "../errors/codes.ts";
import { type ErrorFields, JiglineError } from "../errors/error.ts";

const STATUS_NAMES: Record<number, string> = {
  400: "BAD_REQUEST",
  401: "UNAUTHORIZED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  409: "CONFLICT",
  413: "PAYLOAD_TOO_LARGE",
  422: "UNPROCESSABLE_CONTENT",
  429: "TOO_MANY_REQUESTS",
  502: "BAD_GATEWAY",
  503: "SERVICE_UNAVAILABLE",
};

export const errorBody = z.object({
  code: z.string().describe("The status, in TofuPilot's words."),
  error_code: z.string().describe("Jigline's own stable code."),
  message: z.string(),
  suggestion: z.string().optional(),
  argument: z.string().optional(),
  constraint: z.string().optional(),
  issues: z.array(z.object({ message: z.string(), path: z.array(z.union([z.string(), z.number()])) })).optional(),
});
export type ErrorBody = z.output<typeof errorBody>;

const MAX_ISSUES = 100;

export function statusOf(code: ErrorCode): number {
  return CODES[code]?.status ?? 500;
}

/** An issue is shown beside its field, so it spells `serial_number` as "Serial number". */
function issueOf({ message, argument }: ErrorFields): NonNullable<ErrorBody["issues"]>[number] {
  const path = argument?.split(".").map((step) => (/^\d+$/.test(step) ? Number(step) : step)) ?? [];
  if (!argument || path.length > 1 || !message.startsWith(argument)) return { message, path };
  const spelled = argument.charAt(0).toUpperCase() + argument.slice(1).replaceAll("_", " ");
  return { message: spelled + message.slice(argument.length), path };
}

export function errorBodyOf(error: ErrorFields): ErrorBody {
  const { code, message, suggestion, argument, constraint, problems } = error;
  const invalid = code === "invalid_argument";
  return {
    code: STATUS_NAMES[statusOf(code)] ?? "INTERNAL_SERVER_ERROR",
    error_code: code,
    message: invalid ? `Input validation failed: ${message}` : message,
    suggestion,
    argument,
    constraint,
    issues: (problems ?? (invalid ? [error] : undefined))?.slice(0, MAX_ISSUES).map(issueOf),
  };
}

export function errorFromBody({
  error_code,
  message,
  suggestion,
  argument,
  constraint,
  issues,
}: ErrorBody): JiglineError {
  const code = error_code as ErrorCode;
  const problems = issues?.map((issue) => ({ code, message: issue.message, argument: issue.path.join(".") }));
  return new JiglineError(code, message, { suggestion, argument, constraint, problems });
}
