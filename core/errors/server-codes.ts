import type { CodeList } from "./code-list.ts";

export const SERVER_CODES = {} as const satisfies CodeList;
