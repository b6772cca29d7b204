/** What a source file defines, as far as its text shows. In doubt a name counts as defined, and the run will tell. */
import { stemOf } from "../core/format/build/code-reference.ts";
import type { CodeRef, Language } from "../core/format/procedure.ts";

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

const DECLARATION: Record<Language, RegExp> = {
  python: /^(?:async[ \t]+def|def|class)[ \t]+([\p{L}\p{N}_]+)/gmu,
  typescript: /\bexport\s+(?:(?:async|abstract)\s+)?(?:function[\s*]+|(?:class|const|let|var)\s+)([\p{L}\p{N}_$]+)/gu,
};

/** Statements that can define any of the words in them. */
const OTHER_DEFINITIONS: Record<Language, RegExp> = {
  python:
    /\bimport[ \t]*\([^)]{0,5000}|\bimport[ \t].*|^[ \t]*(?:async[ \t]+def|def|class)[ \t]+[^\s(:]+|^[^#=\n]{1,500}=/gm,
  typescript: /\bexport\s*\{[^}]{0,5000}|\bexport\s+(?:const|let|var)\s[^;]{0,5000}|\bexport\s+default\b/g,
};

const DEFINES_ANYTHING: Record<Language, RegExp> = {
  python: /import[ \t]+\*|\bglobals\(\)|\b(?:exec|setattr)\(|^def __getattr__/m,
  typescript: /\bexport\s*[*=]|\bexports\b/,
};

export interface SourceNames {
  /** Its functions and classes, for suggestions. */
  declared: string[];
  /** The name that a reference stands for, if the file has it. */
  find(code: CodeRef): string | undefined;
}

export function scanNames(source: string, language: Language): SourceNames {
  const declared = Array.from(source.matchAll(DECLARATION[language]), ([, name = ""]) => name);
  const others = (source.match(OTHER_DEFINITIONS[language]) ?? []).flatMap((statement) => statement.match(WORD) ?? []);
  const names = new Set([...declared, ...others]);
  const isOpen = DEFINES_ANYTHING[language].test(source);
  const bare = (name: string) => name.replace(/[-_]/g, "").toLowerCase();
  const unnamed = (file: string) =>
    names.has("default") ? "default" : [...names].find((name) => bare(name) === bare(stemOf(file)));
  return {
    declared,
    find({ name, file }) {
      const found = name === undefined ? unnamed(file) : names.has(name) ? name : undefined;
      return found ?? (isOpen ? (name ?? "default") : undefined);
    },
  };
}
