import type { ErrorFields } from "../../core/errors/error.ts";

/** The cause and then the cure, as sentences. */
export function describeError({ message, suggestion }: Pick<ErrorFields, "message" | "suggestion">): string {
  if (!suggestion) return message;
  return `${/[.!?]$/.test(message) ? message : `${message}.`} ${suggestion}`;
}
