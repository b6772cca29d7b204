import { z } from "zod";

/** Node's names for an operating system and a processor. */
export const platform = z.enum(["linux-x64", "linux-arm64", "linux-arm", "win32-x64", "darwin-arm64", "darwin-x64"]);
export type Platform = z.output<typeof platform>;

export const PLATFORM_NAMES: Record<Platform, string> = {
  "linux-x64": "Linux, x86-64",
  "linux-arm64": "Linux, 64-bit ARM",
  "linux-arm": "Linux, 32-bit ARM",
  "win32-x64": "Windows, x86-64",
  "darwin-arm64": "macOS, Apple silicon",
  "darwin-x64": "macOS, Intel",
};

export const pythonVersion = z
  .string()
  .trim()
  .refine((version) => /^3\.[1-9]\d$/.test(version), { error: "Expected 3.10 or later, written like 3.12." });
