import type { CodeList } from "./code-list.ts";

export const CODEC_CODES = {
  invalid_protocol: { status: 400, meaning: "The description of a message is wrong, or names a type that it lacks." },
  invalid_value: { status: 400, meaning: "A value to encode is missing, out of range or of the wrong kind or length." },
  invalid_bytes: { status: 400, meaning: "The bytes break the message's description. More bytes would not help." },
  incomplete_bytes: { status: 400, meaning: "The bytes are valid so far, but end before the message does." },
  invalid_container: { status: 400, meaning: "A binpack file is damaged, cut short, or of another type or version." },
} as const satisfies CodeList;
