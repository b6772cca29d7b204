import type { CodeList } from "./code-list.ts";

export const STATION_CODES = {} as const satisfies CodeList;
