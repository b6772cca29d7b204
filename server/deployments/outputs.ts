import type { DeploymentDetail, DeploymentSummary, PinnedStation } from "../../core/api/deployments.ts";
import type { Manifest } from "../../core/deployments/manifest.ts";
import type { Prisma } from "../database/generated/client.ts";
import { NAMED } from "../database/shapes.ts";
import { linkedRepositoryOf } from "../procedures/linked-repository.ts";

export const LINKS = {
  include: { station: { select: { id: true, name: true, online: true } } },
  orderBy: { station: { name: "asc" } },
} as const;

export const RELATIONS = {
  procedure: { select: { id: true, name: true, repository_url: true } },
  artifact: { select: { size: true } },
  created_by_user: NAMED,
  production: true,
  pins: LINKS,
} as const;

type Link = Prisma.StationProcedureGetPayload<Pick<typeof LINKS, "include">>;
type Row = Omit<Prisma.DeploymentGetPayload<{ include: typeof RELATIONS }>, "manifest">;

const timeOf = (date: Date | null): string | null => date?.toISOString() ?? null;

export function pinnedStationOf(link: Link): PinnedStation {
  const active = link.deployment_id !== null && link.active_deployment_id === link.deployment_id;
  return { ...link.station, image_url: null, pushed_at: timeOf(link.pinned_at), active, error: link.release_error };
}

function sharedFields(row: Row) {
  const { id, environment, trigger, status, error, ref, promoted_from_id, artifact_sha256 } = row;
  return {
    ...{ id, environment, trigger, status, error, ref, promoted_from_id, artifact_sha256 },
    is_production: row.production.length > 0,
    deployed_at: row.created_at.toISOString(),
    started_at: timeOf(row.started_at),
    ended_at: timeOf(row.ended_at),
    artifact_size_bytes: row.artifact && Number(row.artifact.size),
    procedure: { id: row.procedure.id, name: row.procedure.name },
    created_by_user: row.created_by_user && { ...row.created_by_user, image: null },
    stations: row.pins.map(pinnedStationOf),
  };
}

function commitOf({ commit_sha: sha, commit_message, commit_author, committed_at }: Row) {
  if (!sha) return null;
  const author = { author_username: commit_author ?? "", author_avatar_url: null };
  return { id: sha, sha, message: commit_message ?? "", ...author, committed_at: timeOf(committed_at) };
}

function hostOf({ procedure, commit_sha }: Row) {
  return commit_sha ? linkedRepositoryOf(procedure.id, procedure.repository_url) : null;
}

export function summaryOf(row: Row): DeploymentSummary {
  const [commit, host] = [commitOf(row), hostOf(row)];
  return {
    ...sharedFields(row),
    skipped: false,
    commit: commit && { ...commit, branch: row.branch },
    repository: host && { provider: host.provider },
  };
}

function runtimeOf({ languages, platform, python_version, outline, files }: Manifest) {
  const runtimes = { python: `Python ${python_version ?? "3.10+"}`, typescript: "Node 20.19+" };
  return {
    platform: platform ?? "any",
    language: languages.join(", ") || null,
    runtime_version: languages.map((language) => runtimes[language]).join(", ") || null,
    procedure_version: outline.version,
    files,
  };
}

const NOT_BUILT = { platform: null, language: null, runtime_version: null, procedure_version: null, files: [] };

export function detailOf(row: Row, manifest: Manifest | undefined, origin: string) {
  const [commit, host] = [commitOf(row), hostOf(row)];
  return {
    ...sharedFields(row),
    ...(manifest ? runtimeOf(manifest) : NOT_BUILT),
    artifact_url: row.artifact && `${origin}/api/v2/deployments/${row.id}/artifact`,
    signature: row.signature,
    deployment_mode: "standalone",
    commit: commit && {
      ...commit,
      branch: row.branch ? { id: row.branch, name: row.branch } : null,
      repository: host && { full_name: host.fullName, provider: host.provider },
    },
  } satisfies Omit<DeploymentDetail, "runs_count" | "build_logs">;
}
