import type { CodeList } from "./code-list.ts";

export const PROCEDURE_CODES = {} as const satisfies CodeList;
