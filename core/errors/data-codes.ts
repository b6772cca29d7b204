import type { CodeList } from "./code-list.ts";

export const DATA_CODES = {} as const satisfies CodeList;
