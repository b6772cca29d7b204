import type { CodeList } from "./code-list.ts";

export const DEPLOYMENT_CODES = {} as const satisfies CodeList;
