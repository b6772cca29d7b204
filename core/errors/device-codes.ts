import type { CodeList } from "./code-list.ts";

export const DEVICE_CODES = {} as const satisfies CodeList;
