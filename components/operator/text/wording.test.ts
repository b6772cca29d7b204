import { expect, test } from "vitest";
import { en } from "./en.ts";
import { LANGUAGES, wordingFor } from "./wording.ts";

const blanks = (texts: Record<string, string>) =>
  Object.entries(texts).map(([key, text]) => [key, (text.match(/\{\w+\}/g) ?? []).sort()]);

test.each(Object.entries(LANGUAGES))("%s has every text, with the same blanks to fill", (_, { texts }) => {
  expect(blanks(texts)).toEqual(blanks(en));
});

test.each(Object.entries(LANGUAGES))("%s has a different word for each verdict", (_, { texts }) => {
  expect(new Set([texts.PASS, texts.FAIL, texts.TIMEOUT, texts.ERROR, texts.ABORTED]).size).toBe(5);
});

test("a language that only the procedure has gets its texts, and an English screen", () => {
  const { t, local } = wordingFor("fr");
  expect([t("start"), local({ en: "Torque", fr: "Couple" })]).toEqual(["Start", "Couple"]);
});

test("a regional tag finds its language", () => {
  expect(wordingFor("de-CH").t("continue")).toBe("Weiter");
});
