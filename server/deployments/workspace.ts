import fs from "node:fs";
import path from "node:path";
import type { ServerContext } from "../context.ts";

const remove = (folder: string): Promise<void> =>
  fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});

const workspacesOf = ({ folder }: ServerContext): string => path.resolve(folder, "builds");

/** A new folder, by its real path, for the length of `work`. Only this user can read it. */
export async function withWorkspace<Result>(
  context: ServerContext,
  work: (workspace: string) => Promise<Result>,
): Promise<Result> {
  await fs.promises.mkdir(workspacesOf(context), { recursive: true });
  const workspace = await fs.promises.realpath(await fs.promises.mkdtemp(path.join(workspacesOf(context), "work-")));
  try {
    // It ends the search of esbuild and npm for a package.json, which would find one of the server's otherwise.
    await fs.promises.writeFile(path.join(workspace, "package.json"), "{}");
    return await work(workspace);
  } finally {
    await remove(workspace);
  }
}

/** Removes what a killed server left behind. Another server may share the data folder, so only what is old goes. */
export async function removeOldWorkspaces(context: ServerContext, before: Date): Promise<void> {
  for (const name of await fs.promises.readdir(workspacesOf(context)).catch(() => [])) {
    const folder = path.join(workspacesOf(context), name);
    const stats = await fs.promises.stat(folder).catch(() => undefined);
    if (stats && stats.mtime < before) await remove(folder);
  }
}
