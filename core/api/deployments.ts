import { z } from "zod";
import { difference } from "../deployments/difference.ts";
import { DEPLOYMENT_LIMITS } from "../deployments/limits.ts";
import { artifactFile } from "../deployments/manifest.ts";
import { gitRef, repositoryPath } from "../deployments/names.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS, orStations, READERS } from "./rules.ts";

export const buildStatus = z.enum(["pending", "building", "ready", "failed"]);
const provider = z.enum(["github", "gitlab", "bitbucket"]);
const environment = field.environment.nullish().describe("Default preview. It never changes afterwards.");

const commit = z.object({
  id: z.string(),
  sha: z.string(),
  message: z.string(),
  author_username: z.string(),
  author_avatar_url: z.null(),
  committed_at: z.string().nullable(),
});

export const pinnedStation = field.named.extend({
  image_url: z.null(),
  pushed_at: z.string().nullable(),
  online: z.boolean(),
  active: z.boolean().describe("The station has reported that it runs this deployment."),
  error: z.string().nullable().describe("Why the station could not take it up."),
});
export type PinnedStation = z.output<typeof pinnedStation>;

const deployment = z.object({
  id,
  environment: field.environment,
  trigger: z.enum(["auto", "manual", "cli"]),
  status: buildStatus,
  error: z.string().nullable().describe("Why the build failed."),
  ref: z.string().nullable().describe("The branch, tag or SHA that was asked for. Null for an upload."),
  is_production: z.boolean().describe("It is the one that was last rolled out to all stations."),
  promoted_from_id: id.nullable(),
  deployed_at: z.string(),
  started_at: z.string().nullable(),
  ended_at: z.string().nullable(),
  artifact_sha256: z.string().nullable(),
  artifact_size_bytes: z.number().nullable(),
  procedure: field.named,
  created_by_user: field.named.extend({ image: z.null() }).nullable(),
  stations: z.array(pinnedStation).describe("Those that are pinned to it."),
});

export const deploymentSummary = deployment.extend({
  skipped: z.literal(false).describe("No build is ever skipped."),
  commit: commit.extend({ branch: z.string().nullable() }).nullable(),
  repository: z.object({ provider }).nullable(),
});
export type DeploymentSummary = z.output<typeof deploymentSummary>;

export const buildLogLine = z.object({
  seq: z.int(),
  level: field.logLevel,
  message: z.string(),
  created_at: z.string(),
});
export type BuildLogLine = z.output<typeof buildLogLine>;

export const deploymentDetail = deployment.extend({
  artifact_url: z.string().nullable().describe("Needs an engineer's or a linked station's key."),
  signature: z.string().nullable(),
  deployment_mode: z.literal("standalone").describe("An artifact holds all that it needs."),
  platform: z.string().nullable(),
  language: z.string().nullable(),
  runtime_version: z.string().nullable(),
  procedure_version: z.string().nullable(),
  commit: commit
    .extend({
      branch: z.object({ id: z.string(), name: z.string() }).nullable(),
      repository: z.object({ full_name: z.string(), provider }).nullable(),
    })
    .nullable(),
  files: z.array(artifactFile),
  runs_count: z.int(),
  build_logs: z.array(buildLogLine),
});
export type DeploymentDetail = z.output<typeof deploymentDetail>;

const moved = justId.extend({ stations: z.array(field.named).describe("Those that are now pinned to it.") });

export const deploymentOperations = {
  "deployments.create": defineOperation({
    method: "POST",
    path: "/v2/deployments",
    summary: "Build a branch, tag or commit of the procedure's repository.",
    allow: ENGINEERS,
    input: z.object({ procedure_id: id, ref: gitRef, environment }),
    output: justId,
  }),
  "deployments.upload": defineOperation({
    method: "POST",
    path: "/v2/deployments/upload",
    summary: "Build a working tree. The body is a tar archive, plain or gzipped.",
    allow: ENGINEERS,
    input: z.object({
      procedure_id: id,
      environment,
      entry: repositoryPath.default("").describe("The procedure's folder or file within the archive."),
    }),
    rawBody: true,
    maxBodyBytes: DEPLOYMENT_LIMITS.bytes,
    output: justId,
  }),
  "deployments.list": defineOperation({
    method: "GET",
    path: "/v2/deployments",
    summary: "List deployments, newest first.",
    allow: orStations(READERS),
    input: z.object({
      procedure_ids: field.anyOf(id),
      procedure_id: id.optional(),
      environments: field.anyOf(field.environment),
      build_statuses: field.anyOf(buildStatus),
      pushed: z.boolean().optional().describe("Whether any station is pinned to it."),
      branch_names: field.anyOf(field.text(255)),
      author_usernames: field.anyOf(field.text(255)),
      deployed_after: field.timestamp.optional(),
      deployed_before: field.timestamp.optional(),
      search_query: field.searchQuery.describe("Part of a commit's message, SHA or branch, or the start of an id."),
      ...field.paging,
    }),
    output: field.pageOf(deploymentSummary),
  }),
  "deployments.get": defineOperation({
    method: "GET",
    path: "/v2/deployments/{id}",
    summary: "Get a deployment with its commit, runtime, contents, stations and build log.",
    allow: orStations(READERS),
    input: justId,
    output: deploymentDetail,
  }),
  "deployments.logs": defineOperation({
    method: "GET",
    path: "/v2/deployments/{id}/logs",
    summary: "Get a build's log. It is complete once `status` is ready or failed.",
    allow: READERS,
    input: z.object({ id, after: z.int32().min(0).default(0).describe("The last `seq` that was read.") }),
    output: z.object({ status: buildStatus, data: z.array(buildLogLine) }),
  }),
  "deployments.artifact": defineOperation({
    method: "GET",
    path: "/v2/deployments/{id}/artifact",
    summary: "Download a deployment's artifact.",
    allow: orStations(ENGINEERS),
    input: justId,
    output: { contentType: "application/x-tar" },
  }),
  "deployments.difference": defineOperation({
    method: "GET",
    path: "/v2/deployments/{id}/difference",
    summary: "Get the phases, limits and files in which a deployment differs from production.",
    allow: READERS,
    input: z.object({ id, against: id.optional().describe("A deployment to compare with, in place of production.") }),
    output: difference.extend({ against: id.nullable().describe("Null where nothing is in production yet.") }),
  }),
  "deployments.rebuild": defineOperation({
    method: "POST",
    path: "/v2/deployments/{id}/rebuild",
    summary: "Run a failed build again.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
  "deployments.promote": defineOperation({
    method: "POST",
    path: "/v2/deployments/{id}/promote",
    summary: "Make a new production deployment of the same artifact, and pin every linked station to it.",
    allow: ENGINEERS,
    input: justId,
    output: moved,
  }),
  "deployments.pin": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/deployments/{deployment_id}",
    summary: "Pin a ready deployment to a station, and link its procedure.",
    allow: ENGINEERS,
    input: z.object({ id, deployment_id: id }),
    output: z.object({ id, deployment_id: id }),
  }),
  "deployments.rollback": defineOperation({
    method: "POST",
    path: "/v2/procedures/{id}/rollback",
    summary: "Pin every linked station to an earlier deployment, and turn auto-push off.",
    allow: ENGINEERS,
    input: z.object({ id, deployment_id: id }),
    output: moved,
  }),
  "deployments.delete": defineOperation({
    method: "DELETE",
    path: "/v2/deployments/{id}",
    summary: "Delete a deployment that no station is pinned to. Its runs stay.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
};
