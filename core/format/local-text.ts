import { z } from "zod";
import { own } from "./json.ts";
import { text, trimmed } from "./scalar-schemas.ts";

/** Text that an operator reads: one for all, or one a language, such as `{en: Torque, de: Drehmoment}`. */
export type LocalText = string | Record<string, string>;

const LANGUAGE_TAG = /^[a-z]{2,3}([-_][A-Za-z0-9]{2,8})*$/;

export function localText(max: number, min = 0) {
  const byLanguage = z
    .record(z.string().regex(LANGUAGE_TAG, "must be a language code, such as en, de or zh-CN"), text(max, min))
    .refine((texts) => Object.keys(texts).length > 0, "must not be empty");
  return z.preprocess(trimmed, z.union([z.string().min(min).max(max), byLanguage]));
}

const baseLanguage = (tag: string) => tag.toLowerCase().split(/[-_]/)[0];

/** The text in `language`, else in another form of that language, else in English, else the first. */
export function localize(written: LocalText, language?: string): string;
export function localize(written: LocalText | undefined, language?: string): string | undefined;
export function localize(written: LocalText | undefined, language = "en"): string | undefined {
  if (typeof written !== "object") return written;
  const inFamily = (tag: string) =>
    Object.entries(written).find(([key]) => baseLanguage(key) === baseLanguage(tag))?.[1];
  return own(written, language) ?? inFamily(language) ?? inFamily("en") ?? Object.values(written)[0] ?? "";
}
