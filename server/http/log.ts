import { type Logger, pino } from "pino";
import { messageOf, systemCodeOf } from "../../core/errors/error.ts";

export const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "silent"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

const SECRET_FIELDS = ["password", "token", "key", "secret", "authorization", "cookie"];

function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/)[^\s/@]+@/g, "$1***@").replace(/([?&]token=)[^\s&]+/g, "$1***");
}

/** Only these three: a driver's error also carries its connection and the values of its query. */
function describeError(error: unknown): object {
  const stack = error instanceof Error ? error.stack : undefined;
  return {
    code: systemCodeOf(error),
    message: withoutCredentials(messageOf(error)),
    stack: stack && withoutCredentials(stack),
  };
}

/** One JSON object a line, on standard error. */
export function createLog(level: LogLevel): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
      redact: SECRET_FIELDS.flatMap((name) => [name, `*.${name}`]),
    },
    process.stderr,
  );
}

/** Node would print them as plain text among the JSON lines. */
export function logProcessWarnings(log: Logger): void {
  process.removeAllListeners("warning");
  process.on("warning", (warning) =>
    log[warning.name === "DeprecationWarning" ? "debug" : "warn"]({ err: warning }, "warning"),
  );
}
