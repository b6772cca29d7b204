import { expect, test } from "vitest";
import { nameInPath, paths } from "./paths.ts";

test.each(["PB/2026/001", "50%", "a?b#c", "序列 1", ".", "..", "...", "%2e"])(
  "the serial %s survives its own link",
  (serial) => {
    const [, section, segment, ...rest] = new URL(paths.unit(serial), "http://localhost").pathname.split("/");
    expect([section, nameInPath(segment ?? ""), rest]).toEqual(["units", serial, []]);
  },
);
