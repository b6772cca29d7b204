import { createContext, useContext } from "react";
import { own } from "../../../core/format/json.ts";
import { type LocalText, localize } from "../../../core/format/local-text.ts";
import { de } from "./de.ts";
import { en, type TextKey, type Texts } from "./en.ts";
import { es } from "./es.ts";
import { zh } from "./zh.ts";

/** Each is named in itself, so that it can be found from a screen in any other. */
export const LANGUAGES: Record<string, { name: string; texts: Texts }> = {
  en: { name: "English", texts: en },
  de: { name: "Deutsch", texts: de },
  es: { name: "Español", texts: es },
  zh: { name: "中文", texts: zh },
};

export interface Wording {
  language: string;
  /** A text of the screen. */
  t(key: TextKey, values?: Record<string, string | number>): string;
  /** A text of the procedure. */
  local(text: LocalText | undefined): string | undefined;
  /** A measurement's name, given as its result has it. */
  measurementName(label: string): string;
  /** The screen's text for an error's or a refused answer's code, if it has one. */
  ofCode(code: string, values?: Record<string, string | number>): string | undefined;
  /** A number as it is written in this language. Never for a serial number. */
  decimal(value: number | string): string;
}

/** A language that the screen does not have still picks the procedure's texts; the rest is then English. */
export function wordingFor(language: string, measurementNames: Record<string, LocalText> = {}): Wording {
  const texts = own(LANGUAGES, language.split("-")[0] ?? "")?.texts ?? en;
  const mark = texts === de || texts === es ? "," : ".";
  const fill = (text: string, values: Record<string, string | number> = {}): string =>
    text.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name] ?? ""));
  return {
    language,
    t: (key, values) => fill(texts[key], values),
    local: (text) => localize(text, language),
    measurementName: (label) => localize(own(measurementNames, label) ?? label, language),
    ofCode: (code, values) => fill(own(texts, code) ?? "", values) || undefined,
    decimal: (value) => String(value).replace(".", mark),
  };
}

export const WordingContext = createContext(wordingFor("en"));

export function useWording(): Wording {
  return useContext(WordingContext);
}
