import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beyondSize, sizeMeter } from "../../../core/deployments/limits.ts";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import { runProgram } from "../../../procedure/run-program.ts";
import { WHOLE_SHA } from "./refs.ts";
import { askRemote, type GitPlace, type Remote } from "./remote.ts";

const WEIGH_EVERY_MS = 250;
const LONGEST_MESSAGE = 2000;
const GIT_FOLDER = "git";
const EVERY_REF = ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];
/** Objects arrive as one pack, which is quick to write and to weigh. */
const FETCH = [
  ...["--git-dir", GIT_FOLDER, "-c", "fetch.unpackLimit=1", "-c", `core.hooksPath=${os.devNull}`],
  ...["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--no-auto-gc"],
];

export interface CheckOutPlace extends GitPlace {
  maxBytes: number;
  warn(message: string): void;
}

/** With none of the machine's git settings, no filter or hook runs and line ends come out the same everywhere. */
function localGit({ workspace, signal }: GitPlace, ...args: string[]): Promise<string> {
  const env = { GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: "1", GIT_ATTR_NOSYSTEM: "1" };
  const settings = ["-c", "core.eol=lf", "-c", `core.attributesFile=${os.devNull}`];
  return runProgram("git", ["--git-dir", GIT_FOLDER, ...settings, ...args], { cwd: workspace, signal, env });
}

function fetchedBytes(workspace: string): number {
  const packs = path.join(workspace, GIT_FOLDER, "objects", "pack");
  const sizeOf = (name: string) => fs.statSync(path.join(packs, name), { throwIfNoEntry: false })?.size ?? 0;
  return fs.existsSync(packs) ? fs.readdirSync(packs).reduce((sum, name) => sum + sizeOf(name), 0) : 0;
}

async function fetchWithinLimit(remote: Remote, options: string[], refs: string[], place: CheckOutPlace) {
  const tooLarge = new AbortController();
  const weigh = (): void => {
    if (fetchedBytes(place.workspace) > place.maxBytes) tooLarge.abort(beyondSize("The repository", place.maxBytes));
  };
  const timer = setInterval(weigh, WEIGH_EVERY_MS);
  const signal = AbortSignal.any([place.signal, tooLarge.signal]);
  await askRemote(remote, [...FETCH, ...options], refs, { ...place, signal }).finally(() => clearInterval(timer));
}

/** A short SHA, or a server that gives out only whole branches, takes the whole history. */
async function fetchCommit(remote: Remote, sha: string, place: CheckOutPlace): Promise<void> {
  const everything = () => fetchWithinLimit(remote, [], EVERY_REF, place);
  if (!WHOLE_SHA.test(sha)) return everything();
  await fetchWithinLimit(remote, ["--depth=1"], [sha], place).catch((error: unknown) => {
    if (!isJiglineError(error, "repository_unreachable")) throw error;
    return everything();
  });
}

export function unknownRef(ref: string): JiglineError {
  return new JiglineError("not_found", `The repository has no branch, tag or commit "${ref}".`, {
    suggestion: "Push it first, or check the spelling.",
  });
}

async function describeCommit(sha: string, place: GitPlace) {
  const format = "--format=%H%n%an%n%ct%n%B";
  const described = await localGit(place, "log", "-1", format, `${sha}^{commit}`, "--").catch((error: unknown) => {
    throw isJiglineError(error, "program_failed") ? unknownRef(sha) : error;
  });
  const [commit_sha = "", author = "", seconds, ...message] = described.split("\n");
  const committed = new Date(Number(seconds) * 1000);
  return {
    commit_sha,
    commit_author: author.slice(0, LONGEST_MESSAGE),
    committed_at: committed.getUTCFullYear() < 10_000 ? committed : null,
    commit_message: message.join("\n").trim().slice(0, LONGEST_MESSAGE),
  };
}

/** A small pack can stand for a vast tree, so the tree is weighed before any of it is written. */
async function weighTree(sha: string, place: CheckOutPlace): Promise<void> {
  const count = sizeMeter("The repository", place.maxBytes);
  const listing = await localGit(place, "ls-tree", "-r", "-l", "-z", sha);
  for (const [, type, size, name] of listing.matchAll(/\d+ (\w+) \w+ +(\S+)\t([^\0]*)\0/g)) {
    if (type === "commit") place.warn(`${name} is a submodule, and submodules are not fetched.`);
    else count(Number(size));
  }
}

export type Commit = Awaited<ReturnType<typeof describeCommit>>;

/** Writes the files of one commit into `folder`. `sha` is hex, whole or short. */
export async function checkOut(remote: Remote, sha: string, folder: string, place: CheckOutPlace): Promise<Commit> {
  await localGit(place, "init", "--quiet", "--bare", "--template=");
  await fetchCommit(remote, sha, place);
  const commit = await describeCommit(sha, place);
  await weighTree(commit.commit_sha, place);
  await fs.promises.mkdir(folder);
  await localGit(place, "--work-tree", folder, "read-tree", "--reset", "-u", commit.commit_sha);
  return commit;
}
