import fs from "node:fs";
import { packagePath } from "../../procedure/package-path.ts";

/** A fenced block. The word after its language, as in ```yaml procedure.yaml, names the file that it prints. */
export interface Listing {
  language: string;
  file?: string;
  text: string;
}

export interface Page {
  /** From the repository's root. */
  name: string;
  listings: Listing[];
  /** All that is outside the fences. */
  prose: string;
}

const FENCE = /^```(\w*)(?: (\S+))?\n(.*?)^```$/gms;

export function readPage(name: string): Page {
  const markdown = fs.readFileSync(packagePath(name), "utf8");
  const listings = [...markdown.matchAll(FENCE)].map(([, language = "", file, text = ""]) => ({
    language,
    file,
    text,
  }));
  return { name, listings, prose: markdown.replace(FENCE, "") };
}

/** The README and every page of docs/. */
export function readManual(): Page[] {
  const docs = fs.readdirSync(packagePath("docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...docs.map((name) => `docs/${name}`)].map(readPage);
}

export function printedFiles({ listings }: Page): Record<string, string> {
  return Object.fromEntries(listings.flatMap(({ file, text }) => (file ? [[file, text]] : [])));
}

/** The targets of the links and pictures that stay within the repository. */
export function relativeLinks({ prose }: Page): string[] {
  const withoutCode = prose.replace(/`[^`\n]*`/g, "");
  const targets = [...withoutCode.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target = ""]) => target);
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

/** As GitHub makes them from headings. */
export function anchorsOf({ prose }: Page): string[] {
  return [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading = ""]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The words after `jigline` in each command that the page prints, in a shell listing or in code within a line. */
export function printedCommands({ listings, prose }: Page): string[][] {
  const shell = listings.filter(({ language }) => language === "sh").map(({ text }) => text.replaceAll("\\\n", " "));
  const inline = [...prose.matchAll(/`([^`\n]+)`/g)].map(([, code = ""]) => code);
  return [...shell, ...inline]
    .flatMap((text) => [...text.matchAll(/(?:^|[|(] ?)jigline ([^|#)\n]+)/gm)])
    .map(([, words = ""]) => words.trim().split(/\s+/));
}
