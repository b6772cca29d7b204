import type { CodeList } from "./code-list.ts";

export const CODEC_CODES = {} as const satisfies CodeList;
