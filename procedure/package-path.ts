import { createRequire } from "node:module";
import path from "node:path";

// The package's reference to itself gives the same root from a source file and from a bundle in dist/.
const ROOT = path.dirname(createRequire(import.meta.url).resolve("jigline/package.json"));

/** A file that ships with Jigline, such as `dist/python` or `prisma/migrations`. */
export function packagePath(...parts: string[]): string {
  return path.join(ROOT, ...parts);
}
