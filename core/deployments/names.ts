/** The rules for the text by which a caller names a commit, a branch or a file. */
import { z } from "zod";

/** What git itself refuses in a name, and the first characters that would make it an option or a refspec. */
const NOT_A_REF = /^[-+/.]|[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/[/.]|[/.]$|\.lock(\/|$)/u;

export const gitRef = z
  .string()
  .trim()
  .min(1)
  .max(255)
  .refine((ref) => !NOT_A_REF.test(ref), { error: "Expected a branch, a tag or a commit's SHA." });

/** True of a path that stays inside the folder that it starts from, on any operating system. */
export function staysInside(path: string): boolean {
  return !/^\/|^[a-z]:|[\\\p{Cc}]/iu.test(path) && !path.split("/").includes("..");
}

/** A first slash means the top of the repository, as on a git host's pages. */
export const repositoryPath = z
  .string()
  .trim()
  .max(1000)
  .refine((path) => staysInside(path.replace(/^\//, "")), {
    error: "Expected a path inside the repository, such as tests/power-board.",
  });

/** `*` stands for any text, slashes included. */
export function matchesBranch(pattern: string, branch: string): boolean {
  const [first = "", ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined) return pattern === branch;
  if (!branch.startsWith(first)) return false;
  let matched = first.length;
  for (const piece of pieces) {
    const at = branch.indexOf(piece, matched);
    if (at === -1) return false;
    matched = at + piece.length;
  }
  return branch.slice(matched).endsWith(last);
}
