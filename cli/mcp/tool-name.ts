import type { Command } from "../command.ts";

export function isTool({ service, terminalOnly }: Command): boolean {
  return !service && !terminalOnly;
}

/** The command's own name, with `_` for the space that a tool's name cannot hold. */
export function toolName({ name }: Command): string {
  return name.replaceAll(" ", "_");
}
