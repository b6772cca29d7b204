import { expect, test } from "vitest";
import { returnPath } from "./return-path.ts";

test("signing in returns to the page that was asked for, filters included", () => {
  expect(returnPath("/runs?outcomes=FAIL")).toBe("/runs?outcomes=FAIL");
});

test.each([
  "https://example.com",
  "//example.com",
  "/\\example.com",
  "/\t/example.com",
  "/.//example.com",
  "javascript:1",
  undefined,
])("signing in never leads to %j", (next) => expect(returnPath(next)).toBe("/"));
