import fs from "node:fs";
import path from "node:path";
import { CODES } from "../../core/errors/codes.ts";
import { packagePath } from "../../procedure/package-path.ts";

const LISTED = /^export (?:type )?\{([^}]*)\}/gm;
const DECLARED = /^export (?:async |abstract |declare )*(?:const|let|function\*?|class|interface|type|enum) (\w+)/gm;
const PASSED_ON = /^export (?:type )?\* from "([^"]+)"/gm;

const groupsOf = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map((match) => match[1] ?? "");

/** From the source, because a module that is loaded no longer has its types. */
function namesIn(file: string): string[] {
  const text = fs.readFileSync(file, "utf8");
  const listed = groupsOf(text, LISTED).flatMap((list) => groupsOf(list, /(\w+)\s*(?:,|$)/g));
  const passedOn = groupsOf(text, PASSED_ON).flatMap((source) => namesIn(path.resolve(path.dirname(file), source)));
  return [...listed, ...groupsOf(text, DECLARED), ...passedOn];
}

function pythonNames(): string[] {
  const text = fs.readFileSync(packagePath("station-agent/workers/python/jigline/__init__.py"), "utf8");
  return groupsOf(text.slice(text.indexOf("__all__")), /"(\w+)"/g);
}

/** The names that users' code can hold, by where it gets them. */
export function exportedNames(): Record<string, string[]> {
  const manifest: { exports: Record<string, { types?: string }> } = JSON.parse(
    fs.readFileSync(packagePath("package.json"), "utf8"),
  );
  const names: Record<string, string[]> = { "python: jigline": pythonNames(), "error codes": Object.keys(CODES) };
  for (const [entry, { types }] of Object.entries(manifest.exports)) {
    const source = types?.replace("dist/types/", "").replace(/\.d\.ts$/, ".ts");
    if (source) names[`jigline${entry.slice(1)}`] = namesIn(packagePath(source));
  }
  return Object.fromEntries(Object.entries(names).map(([from, list]) => [from, [...new Set(list)].sort()]));
}
