import path from "node:path";
import type { Manifest } from "../../core/deployments/manifest.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { DesiredDeployment } from "../../core/live/link.ts";
import { checkSignature, hasDigest, unpackArtifact } from "../../procedure/artifact/verify.ts";
import { checkBundle } from "../../procedure/bundle-format.ts";
import type { Offer, SourceHost } from "../agent/procedure-source.ts";
import { downloadArtifact } from "./download.ts";
import { preparePython } from "./python-environment.ts";

/** A deployment that is ready to run on this station. */
export interface Release {
  deployment: DesiredDeployment;
  offer: Offer;
}

export interface Shelf {
  procedureId: string;
  /** It holds a folder for each artifact, named by its digest. */
  folder: string;
  server: NonNullable<SourceHost["server"]>;
}

export interface PrepareOptions {
  signal: AbortSignal;
  mayDownload: boolean;
  /** The releases whose files a unit may be using, which must not be written again. */
  open: readonly Release[];
}

function checkPlatform({ platform }: Manifest): void {
  const own = `${process.platform}-${process.arch}`;
  if (platform === null || platform === own) return;
  throw new JiglineError("release_unprepared", `It was built for ${platform}, and this station is ${own}.`, {
    suggestion: "Change the target platform in the procedure's repository settings, and build it again.",
  });
}

async function unpack({ folder: shelf, server }: Shelf, deployment: DesiredDeployment, options: PrepareOptions) {
  const folder = path.join(shelf, deployment.artifact_sha256);
  const [artifact, files] = [path.join(folder, "artifact.tar"), path.join(folder, "files")];
  if (!(await hasDigest(artifact, deployment.artifact_sha256))) {
    if (!options.mayDownload) throw new JiglineError("artifact_rejected", "The station's copy of it is damaged.");
    await downloadArtifact(server.client, deployment, artifact, options.signal);
  }
  // Unpacking every time undoes whatever a power cut or an editor has done to the files.
  const { manifest, loaded, bundle } = await unpackArtifact(artifact, files);
  checkPlatform(manifest);
  const python = await preparePython({ folder, files }, manifest, options.signal);
  return { procedure: loaded.procedure, folder: loaded.folder, bundle: bundle && checkBundle(bundle), python };
}

/** Verifies a deployment and makes it ready, from the station's own copy if it has a sound one. */
export async function prepareRelease(
  shelf: Shelf,
  deployment: DesiredDeployment,
  options: PrepareOptions,
): Promise<Release> {
  const { procedureId, server } = shelf;
  checkSignature(server.signingKey, procedureId, deployment);
  const twin = options.open.find((release) => release.deployment.artifact_sha256 === deployment.artifact_sha256);
  const contents = twin?.offer ?? (await unpack(shelf, deployment, options));
  const { id, environment } = deployment;
  const identity = { id: procedureId, procedureId, deploymentId: id, revision: id };
  return { deployment, offer: { ...contents, ...identity, preview: environment !== "production" } };
}
