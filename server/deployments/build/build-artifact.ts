import path from "node:path";
import { type Manifest, wheelsOf } from "../../../core/deployments/manifest.ts";
import { platform as platforms } from "../../../core/deployments/platforms.ts";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import { codeRefsOf } from "../../../core/format/walk.ts";
import { packArtifact } from "../../../procedure/artifact/pack.ts";
import { readManifest } from "../../../procedure/artifact/verify.ts";
import { loadProcedure } from "../../../procedure/load.ts";
import type { ServerContext } from "../../context.ts";
import { buildSettings } from "../settings.ts";
import { type BuildLog, problemText } from "./build-log.ts";
import { type Claimed, obtainSource } from "./obtain-source.ts";
import { shippedFiles } from "./shipped-files.ts";
import type { Site } from "./site.ts";
import { buildTypeScript } from "./typescript.ts";
import { gatherWheels } from "./wheels.ts";

export interface Built {
  sha256: string;
  size: number;
  manifest: Manifest;
}

async function earlierWheels({ db }: ServerContext, { procedure }: Claimed, commit_sha: string | null, site: Site) {
  const where = { procedure_id: procedure.id, commit_sha, status: "ready" } as const;
  const row = commit_sha && (await db.deployment.findFirst({ where, orderBy: { seq: "desc" } }));
  if (!row) return [];
  const earlier = readManifest(row.manifest);
  const hasSamePython = !procedure.target_python || procedure.target_python === earlier.python_version;
  return hasSamePython && (earlier.platform ?? site.platform) === site.platform ? wheelsOf(earlier) : [];
}

function siteFor({ procedure }: Claimed, given: Pick<Site, "workspace" | "signal" | "log">): Site {
  const root = path.join(given.workspace, "source");
  given.log.hideFolder(root);
  given.log.hideFolder(given.workspace);
  const platform = platforms
    .catch("linux-x64")
    .parse(procedure.target_platform ?? `${process.platform}-${process.arch}`);
  return { ...given, root, platform, maxBytes: buildSettings().repositoryBytes };
}

function pointToSettings(error: unknown): never {
  if (!isJiglineError(error, "file_unreadable")) throw error;
  throw new JiglineError(error.code, error.message, {
    suggestion: "If the procedure is in a subfolder, set the root folder or the entry in its repository settings.",
  });
}

/** From a commit or an upload to a stored artifact. It reads the sources as text, and runs none of them. */
export async function buildArtifact(
  context: ServerContext,
  deployment: Claimed,
  given: { workspace: string; signal: AbortSignal; log: BuildLog },
): Promise<Built> {
  const site = siteFor(deployment, given);
  const { root, log, signal } = site;
  const { directory, entry, commitSha } = await obtainSource(context, deployment, site);

  const loaded = await loadProcedure(entry, { root }).catch(pointToSettings);
  for (const warning of loaded.warnings) log.warn(problemText(warning));
  log.info(`Checked ${[loaded.procedure.name, loaded.procedure.version].filter(Boolean).join(" ")}`);

  const { bundle, imported, carried } = await buildTypeScript(site, loaded);
  signal.throwIfAborted();
  const usesPython = codeRefsOf(loaded.procedure).some(({ language }) => language === "python");
  const { wheels, pythonVersion } = usesPython
    ? await gatherWheels(site, loaded.folder, {
        pythonVersion: deployment.procedure.target_python,
        earlier: await earlierWheels(context, deployment, commitSha, site),
      })
    : { wheels: [], pythonVersion: null };

  const maxBytes = buildSettings().artifactBytes;
  const sources = await shippedFiles(site, loaded, [directory, ...imported, ...carried], maxBytes);
  const isCompiled = carried.length > 0 || wheels.some((wheel) => !wheel.path.endsWith("-any.whl"));
  const runtime = { platform: isCompiled ? site.platform : null, python_version: pythonVersion };
  const { manifest, bytes } = await packArtifact({ root, loaded, sources, bundle, wheels, maxBytes, ...runtime });
  signal.throwIfAborted();
  return { ...(await context.blobs.write(bytes)), manifest };
}
