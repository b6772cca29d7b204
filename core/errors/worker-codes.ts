import type { CodeList } from "./code-list.ts";

export const WORKER_CODES = {} as const satisfies CodeList;
