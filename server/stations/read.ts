import type { LinkedProcedure, StationDetail, StationSummary } from "../../core/api/stations.ts";
import { stationReport } from "../../core/live/link.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { literally } from "../database/conditions.ts";
import type { Deployment, Procedure, Station, StationProcedure } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { linkedRepositoryOf } from "../procedures/linked-repository.ts";
import { findStation } from "./find-station.ts";

type Pinned = Pick<Deployment, "id" | "environment" | "created_at" | "commit_sha" | "commit_message" | "branch">;
type Link = StationProcedure & { procedure: Procedure; deployment: Pinned | null };

function stateOf({ online, revoked_at, enrolled_at, last_seen_at }: Station): StationSummary["state"] {
  if (online) return "online";
  if (revoked_at) return "revoked";
  return enrolled_at || last_seen_at ? "offline" : "not_enrolled";
}

function presenceOf(station: Station, links: readonly StationProcedure[]) {
  const { id, name, online, agent_version, clock_skew_ms, queued_runs } = station;
  return {
    ...{ id, name, online, agent_version, clock_skew_ms, queued_runs },
    state: stateOf(station),
    last_seen_at: station.last_seen_at?.toISOString() ?? null,
    active_deployment_ids: links.flatMap((link) => link.active_deployment_id ?? []),
    report: stationReport.safeParse(station.report).data ?? null,
    team: null,
  };
}

function pinnedOf({ deployment, procedure, pinned_at }: Link): LinkedProcedure["deployment"] {
  if (!deployment) return null;
  const { id, environment, commit_sha: sha, commit_message, branch } = deployment;
  const hosted = linkedRepositoryOf(procedure.id, procedure.repository_url);
  const owner = hosted?.fullName.slice(0, hosted.fullName.lastIndexOf("/")) ?? "";
  return {
    id,
    environment,
    deployed_at: (pinned_at ?? deployment.created_at).toISOString(),
    commit: sha ? { sha, message: commit_message ?? "", branch } : null,
    repository: hosted && { owner, name: hosted.name, provider: hosted.provider, gitlab_project_id: null },
  };
}

async function detailOf({ context: { db }, actor }: Call, id: string): Promise<StationDetail> {
  const station = await findStation(db, actor, id);
  const pinned = {
    id: true,
    environment: true,
    created_at: true,
    commit_sha: true,
    commit_message: true,
    branch: true,
  };
  const [links, counts] = await Promise.all([
    db.stationProcedure.findMany({
      where: { station_id: id },
      include: { procedure: true, deployment: { select: pinned } },
      orderBy: { procedure: { name: "asc" } },
    }),
    db.run.groupBy({ by: ["procedure_id"], where: { created_by_station_id: id }, _count: true }),
  ]);
  return {
    ...presenceOf(station, links),
    api_key: null,
    organization_slug: "jigline",
    image_id: station.image_id,
    created_at: station.created_at.toISOString(),
    procedures: links.map((link) => ({
      id: link.procedure_id,
      name: link.procedure.name,
      runs_count: counts.find(({ procedure_id }) => procedure_id === link.procedure_id)?._count ?? 0,
      deployment: pinnedOf(link),
      active_deployment_id: link.active_deployment_id,
      release_error: link.release_error,
    })),
  };
}

export const stationReadHandlers = {
  "stations.get": (call, { id }) => detailOf(call, id),
  "stations.get_current": (call) => detailOf(call, "id" in call.actor ? call.actor.id : ""),
  "stations.list": async ({ context }, { search_query, ids, procedure_ids, ...paging }) => {
    const stations = await context.db.station.findMany({
      where: {
        deleted_at: null,
        id: { in: ids?.length ? ids : undefined },
        name: search_query ? { contains: literally(search_query), mode: "insensitive" } : undefined,
        procedures: procedure_ids?.length ? { some: { procedure_id: { in: procedure_ids } } } : undefined,
      },
      include: {
        procedures: { include: { procedure: { select: { id: true, name: true } } }, orderBy: { created_at: "asc" } },
      },
      orderBy: [{ name: "asc" }, { id: "asc" }],
      ...pageWindow(paging),
    });
    const rows = stations.map((station) => ({
      ...presenceOf(station, station.procedures),
      procedures: station.procedures.map((link) => link.procedure),
      procedures_count: station.procedures.length,
    }));
    return pageFrom(rows, paging);
  },
} satisfies Handlers;
