import type { ErrorFields } from "./error.ts";

/** The cause and then the cure, as sentences. A message that states its rule is its own cure. */
export function describeError({ message, suggestion, constraint }: Omit<ErrorFields, "code">): string {
  if (!suggestion || (constraint && message.includes(constraint))) return message;
  return `${/[.!?]$/.test(message) ? message : `${message}.`} ${suggestion}`;
}
