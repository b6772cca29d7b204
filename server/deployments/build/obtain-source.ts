import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { extractArchive } from "../../../procedure/artifact/archive.ts";
import { isInside } from "../../../procedure/files/read-bytes.ts";
import { pathFrom } from "../../../procedure/list-files.ts";
import type { ServerContext } from "../../context.ts";
import type { Deployment, Procedure } from "../../database/generated/client.ts";
import { storable } from "../../database/storable.ts";
import { checkOut, unknownRef } from "../repository/check-out.ts";
import { spellingsOf } from "../repository/credential.ts";
import { resolveRef } from "../repository/refs.ts";
import { remoteOf } from "../repository/remote.ts";
import type { Site } from "./site.ts";

const SHORT_SHA = /^[0-9a-f]{4,39}$/i;

export type Claimed = Deployment & { procedure: Procedure };

export interface Source {
  /** The folder that is shipped whole. */
  directory: string;
  /** The procedure's folder or file. */
  entry: string;
  commitSha: string | null;
}

/** Done before anything reads the sources, so that no tool of the build can be led out of them. */
async function removeEscapingLinks(site: Site, folder = site.root): Promise<void> {
  for (const entry of await fs.promises.readdir(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) await removeEscapingLinks(site, file);
    if (!entry.isSymbolicLink()) continue;
    const target = await fs.promises.realpath(file).catch(() => undefined);
    if (target && isInside(site.root, target)) continue;
    await fs.promises.unlink(file);
    site.log.warn(`${pathFrom(site.root, file)} is left out: it is a link to nothing inside the repository.`);
  }
}

async function fromRepository(context: ServerContext, deployment: Claimed, site: Site): Promise<Source> {
  const { id, procedure, commit_sha, branch } = deployment;
  const { log, root } = site;
  const ref = deployment.ref ?? "";
  const remote = remoteOf(context, procedure);
  log.hideSecrets(spellingsOf(remote.credential));
  log.info(`Fetching ${ref} from ${remote.url}`);
  const revision = commit_sha ? { commit_sha, branch } : await resolveRef(remote, ref, site);
  if (!revision && !SHORT_SHA.test(ref)) throw unknownRef(ref);
  const place = { ...site, warn: (message: string) => log.warn(message) };
  const commit = await checkOut(remote, revision?.commit_sha ?? ref, root, place);
  await context.db.deployment.updateMany({ where: { id }, data: storable({ ...revision, ...commit }) });
  log.info(`Checked out ${commit.commit_sha}: ${commit.commit_message.split("\n")[0]}`);
  await removeEscapingLinks(site);
  const directory = path.join(root, procedure.root_directory ?? "");
  return { directory, entry: path.join(directory, procedure.entry_point ?? ""), commitSha: commit.commit_sha };
}

export async function obtainSource(context: ServerContext, deployment: Claimed, site: Site): Promise<Source> {
  const { source_sha256, source_entry } = deployment;
  if (!source_sha256) return fromRepository(context, deployment, site);
  const { workspace, root, maxBytes, signal, log } = site;
  const upload = path.join(workspace, "upload.tar");
  log.info("Unpacking the uploaded working tree");
  await pipeline(context.blobs.read(source_sha256), fs.createWriteStream(upload), { signal });
  await extractArchive(upload, root, { name: "The upload", maxBytes });
  return { directory: root, entry: path.join(root, source_entry ?? ""), commitSha: null };
}
