import { JiglineError } from "../../../core/errors/error.ts";
import type { ServerContext } from "../../context.ts";
import { withTimeLimit } from "../time-limit.ts";
import { withWorkspace } from "../workspace.ts";
import { askRemote, type GitPlace, type Remote } from "./remote.ts";

export const BRANCH_PREFIX = "refs/heads/";
export const WHOLE_SHA = /^[0-9a-f]{40}$/i;

/** For a quick question to a repository, outside a build. */
export function briefly<Result>(
  context: ServerContext,
  seconds: number,
  ask: (place: GitPlace) => Promise<Result>,
): Promise<Result> {
  const overrun = new JiglineError("repository_unreachable", `The repository did not answer within ${seconds} s.`);
  return withTimeLimit({ seconds, signal: context.stopping, overrun }, (signal) =>
    withWorkspace(context, (workspace) => ask({ workspace, signal })),
  );
}

async function listRefs(remote: Remote, options: string[], patterns: string[], place: GitPlace) {
  const listing = await askRemote(remote, ["ls-remote", ...options], patterns, place);
  return new Map([...listing.matchAll(/^([0-9a-f]{40})\t(.+)$/gm)].map(([, sha = "", ref = ""]) => [ref, sha]));
}

/** Each branch's name, with the commit that it is on. */
export async function listBranches(remote: Remote, place: GitPlace): Promise<Map<string, string>> {
  const refs = await listRefs(remote, ["--heads"], [], place);
  return new Map([...refs].map(([ref, sha]) => [ref.slice(BRANCH_PREFIX.length), sha]));
}

export interface Revision {
  commit_sha: string;
  branch: string | null;
}

/** Undefined where no branch or tag has the name. It may still be a short SHA. */
export async function resolveRef(remote: Remote, ref: string, place: GitPlace): Promise<Revision | undefined> {
  if (WHOLE_SHA.test(ref)) return { commit_sha: ref.toLowerCase(), branch: null };
  // An annotated tag is an object of its own, and `^{}` is the commit that it is on.
  const names = [`${BRANCH_PREFIX}${ref}`, `refs/tags/${ref}^{}`, `refs/tags/${ref}`, `${ref}^{}`, ref];
  const refs = await listRefs(remote, [], names, place);
  const name = names.find((each) => refs.has(each));
  const sha = name && refs.get(name);
  if (!name || !sha) return undefined;
  return { commit_sha: sha, branch: name.startsWith(BRANCH_PREFIX) ? name.slice(BRANCH_PREFIX.length) : null };
}
