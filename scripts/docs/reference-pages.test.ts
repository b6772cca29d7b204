import fs from "node:fs";
import { expect, test } from "vitest";
import { referencePages } from "./reference-pages.ts";

test("the command and error references are what `npm run docs` writes from the source", async () => {
  for (const [file, text] of Object.entries(await referencePages()))
    expect(fs.readFileSync(file, "utf8"), file).toBe(text);
});
