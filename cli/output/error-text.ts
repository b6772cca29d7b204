import { type ErrorFields, formatPosition } from "../../core/errors/error.ts";
import { inert, paint } from "./paint.ts";

export function problemText({ position, message, suggestion }: ErrorFields): string {
  const place = position ? formatPosition(position) : undefined;
  const first = place && !message.includes(place) ? `${place}: ${message}` : message;
  return inert(suggestion ? `${first}\n  ${suggestion}` : first);
}

/** Two or three lines with no stack trace; more only where the error holds several problems. */
export function errorText(error: ErrorFields): string {
  const label = paint(["bold", "red"], `Error [${error.code}]:`, process.stderr);
  // An error may stand for its first problem, which is then printed once.
  const texts = new Set([error, ...(error.problems ?? [])].map(problemText));
  return `${label} ${[...texts].join("\n")}`;
}
