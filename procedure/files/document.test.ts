import path from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { readSettings } from "./document.ts";

const schema = z.strictObject({ name: z.string(), volts: z.number().optional(), extra: z.unknown().optional() });
const read = (content: string | Uint8Array) =>
  readSettings(path.join(scratchFolder({ "s.yaml": content }), "s.yaml"), schema);

test("a plain schema gets text as it was written and numbers as numbers", async () => {
  expect(await read("name: 1.10\nvolts: 3.30\nextra: [007, 1.50]")).toEqual({
    name: "1.10",
    volts: 3.3,
    extra: ["007", 1.5],
  });
});

test.each<[string, string | Uint8Array]>([
  ["JSON with a byte-order mark", '\uFEFF{"name": "Prüfplatz"}'],
  ["UTF-16", iconv.encode("name: Prüfplatz\r\n", "utf-16le", { addBOM: true })],
  ["Windows-1252", iconv.encode("name: Prüfplatz", "windows-1252")],
  ["a declared code page", iconv.encode("# encoding: cp850\nname: Prüfplatz", "cp850")],
  ["document marks", "---\nname: Prüfplatz\n---\n"],
])("%s reads like a clean file", async (_, content) => {
  expect(await read(content)).toEqual({ name: "Prüfplatz" });
});

test("each problem is at its line", async () => {
  await expect(read("name: a\nvolt: high")).rejects.toMatchObject({
    code: "invalid_file",
    problems: [
      { position: { line: 2, column: 1 }, suggestion: 'Did you mean "volts"?' },
      { position: { line: 2, column: 7 }, message: '"volts" must be a number, but is "high".' },
    ],
  });
});
