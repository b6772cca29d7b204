import type { Command } from "./command.ts";

/** Every command, by its first word. A module is loaded only when its word is used. */
export const TABLE: Record<string, () => Promise<{ commands: Command[] }>> = {};
