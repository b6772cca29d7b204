import type { CodeList } from "./code-list.ts";

export const CLI_CODES = {} as const satisfies CodeList;
