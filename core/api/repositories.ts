import { z } from "zod";
import { DEPLOYMENT_LIMITS } from "../deployments/limits.ts";
import { platform, pythonVersion } from "../deployments/platforms.ts";
import { id, justId, text } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ANYONE, ENGINEERS, READERS } from "./rules.ts";

const pushProvider = z.enum(["github", "gitlab"]);

const buildSettings = z.object({
  poll_seconds: z.int().min(5).max(86_400).nullable().describe("How often to look for pushes. Null for never."),
  target_platform: platform.nullable().describe("The stations' platform. Null for the server's own."),
  target_python: pythonVersion.nullable().describe("The stations' Python. Null for the server's own."),
});

export const repositoryDetail = buildSettings.extend({
  credential: z.enum(["token", "ssh_key"]).nullable().describe("The kind that is stored. It is never shown again."),
  webhook_provider: pushProvider.nullable(),
  webhook_url: z.string(),
  synced_at: z.string().nullable(),
  sync_error: z.string().nullable().describe("Why the last look at the repository failed."),
  production_deployment_id: id.nullable(),
});
export type RepositoryDetail = z.output<typeof repositoryDetail>;

export const repositoryOperations = {
  "repositories.get": defineOperation({
    method: "GET",
    path: "/v2/procedures/{id}/repository",
    summary: "Get how a procedure's repository is reached, watched and built.",
    allow: READERS,
    input: justId,
    output: repositoryDetail,
  }),
  "repositories.update": defineOperation({
    method: "PATCH",
    path: "/v2/procedures/{id}/repository",
    summary: "Change a repository's credential, polling or target. Its address and branches are the procedure's.",
    allow: ENGINEERS,
    input: buildSettings.partial().extend({
      id,
      credential: text(20_000).nullish().describe("A token, USER:PASSWORD, or an SSH private key. Null removes it."),
    }),
    output: justId,
  }),
  "repositories.branches": defineOperation({
    method: "GET",
    path: "/v2/procedures/{id}/repository/branches",
    summary: "Ask the repository for its branches.",
    allow: ENGINEERS,
    input: justId,
    output: z.object({ data: z.array(z.object({ name: z.string(), sha: z.string() })) }),
  }),
  "repositories.sync": defineOperation({
    method: "POST",
    path: "/v2/procedures/{id}/repository/sync",
    summary: "Look at the repository now, and build each tracked branch that has moved.",
    allow: ENGINEERS,
    input: justId,
    output: z.object({ deployment_ids: z.array(id) }),
  }),
  "repositories.create_webhook": defineOperation({
    method: "POST",
    path: "/v2/procedures/{id}/repository/webhook",
    summary: "Accept push webhooks, with a new secret that replaces any earlier one.",
    allow: ENGINEERS,
    input: z.object({
      id,
      provider: pushProvider,
      secret: text(500).min(16).optional().describe("Default: a random one. Give GitLab's whsec_ signing token here."),
    }),
    output: z.object({ url: z.string(), secret: z.string() }),
  }),
  "repositories.delete_webhook": defineOperation({
    method: "DELETE",
    path: "/v2/procedures/{id}/repository/webhook",
    summary: "Stop accepting push webhooks.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
  "repositories.push": defineOperation({
    method: "POST",
    path: "/v2/procedures/{id}/repository/push",
    summary: "Receive a push webhook from GitHub or GitLab. The webhook's secret is its credential.",
    allow: ANYONE,
    input: justId,
    rawBody: true,
    maxBodyBytes: DEPLOYMENT_LIMITS.pushBytes,
    output: z.object({ accepted: z.boolean(), message: z.string() }),
  }),
};
