import type { CodeList } from "./code-list.ts";

export const RUN_CODES = {} as const satisfies CodeList;
