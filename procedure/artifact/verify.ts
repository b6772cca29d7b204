import { verify } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { DEPLOYMENT_LIMITS } from "../../core/deployments/limits.ts";
import { ARTIFACT_FORMAT_VERSION, type Manifest, manifest } from "../../core/deployments/manifest.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { DesiredDeployment } from "../../core/live/link.ts";
import type { ProcedureBundle } from "../bundle-format.ts";
import { type LoadedProcedure, loadProcedure } from "../load.ts";
import { parseJson, readTextIfPresent, refuseNewer, versionOf } from "../stored-file.ts";
import { extractArchive } from "./archive.ts";
import { sha256Of } from "./digest.ts";
import { BUNDLE_FILE, MANIFEST_FILE, SOURCE_FOLDER } from "./layout.ts";

/** What the server signs. It names the deployment too, so that one signed artifact cannot stand in for another. */
export function signedStatement(procedureId: string, deployment: Omit<DesiredDeployment, "signature">): Buffer {
  const { id, environment, artifact_sha256 } = deployment;
  return Buffer.from(["jigline-deployment-v1", procedureId, id, environment, artifact_sha256].join("\n"));
}

export function checkSignature(publicKey: string, procedureId: string, deployment: DesiredDeployment): void {
  const signature = Buffer.from(deployment.signature, "base64");
  const isDigest = /^[0-9a-f]{64}$/.test(deployment.artifact_sha256);
  if (isDigest && verify(null, signedStatement(procedureId, deployment), publicKey, signature)) return;
  throw new JiglineError("artifact_rejected", "Its signature is not by the key that this station pinned.", {
    suggestion: "Build it again. If the server was replaced, enrol the station again.",
  });
}

export async function hasDigest(file: string, sha256: string): Promise<boolean> {
  return fs.existsSync(file) && (await sha256Of(fs.createReadStream(file))) === sha256;
}

export function readManifest(stored: unknown): Manifest {
  refuseNewer("The artifact", versionOf(stored), ARTIFACT_FORMAT_VERSION);
  const parsed = manifest.safeParse(stored);
  if (parsed.success) return parsed.data;
  throw new JiglineError("artifact_rejected", "The artifact has no valid manifest.");
}

export interface UnpackedArtifact {
  manifest: Manifest;
  loaded: LoadedProcedure;
  bundle: ProcedureBundle | undefined;
}

/** Writes a verified artifact's files into `folder`, over any that are there, and loads its procedure. */
export async function unpackArtifact(file: string, folder: string): Promise<UnpackedArtifact> {
  await extractArchive(file, folder, { name: "The artifact", maxBytes: DEPLOYMENT_LIMITS.bytes });
  const readJson = async (name: string) => parseJson((await readTextIfPresent(path.join(folder, name))) ?? "");
  const read = readManifest(await readJson(MANIFEST_FILE));
  const root = path.join(folder, SOURCE_FOLDER);
  const hasBundle = read.files.some((each) => each.path === BUNDLE_FILE);
  return {
    manifest: read,
    loaded: await loadProcedure(path.join(root, read.entry), { root }),
    bundle: hasBundle ? ((await readJson(BUNDLE_FILE)) as ProcedureBundle) : undefined,
  };
}
