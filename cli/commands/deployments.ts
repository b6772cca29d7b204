import { z } from "zod";
import { buildStatus, deploymentDetail, deploymentOperations as operations } from "../../core/api/deployments.ts";
import { environment, justId } from "../../core/api/fields.ts";
import { shortId } from "../../core/deployments/wording.ts";
import { countOf } from "../../core/display/format-number.ts";
import { describeDeployment, describeDifference } from "../deploy/describe.ts";
import { deploymentArgument as deployment, findDeploymentId } from "../deploy/find-deployment.ts";
import { followBuild, logLineText, requireBuilt } from "../deploy/follow.ts";
import { table } from "../output/table.ts";
import { localTime } from "../output/time.ts";
import { findProcedureId, findStationId } from "../server/find.ts";
import { pagingFlags, withNextPage } from "../server/paging.ts";
import { defineServerCommand } from "../server/server-command.ts";

const LONGEST_SUBJECT = 50;

const onOne = { input: z.object({ deployment }), positionals: ["deployment" as const] };

const list = defineServerCommand({
  name: "deployments list",
  summary: "List deployments, newest first",
  example: 'jigline deployments list --procedure "Power board"',
  effect: "read-only",
  input: z.object({
    procedure: z.string().min(1).optional().describe("The procedure's name or id"),
    environment: z.array(environment).optional().describe("Only those of this environment"),
    status: z.array(buildStatus).optional().describe("Only those whose build is in this state"),
    search: z.string().optional().describe("Part of a commit's message, SHA or branch"),
    ...pagingFlags,
  }),
  output: operations["deployments.list"].output,
  async run({ procedure, environment: environments, status: build_statuses, search, ...page }, { client }) {
    const procedure_id = procedure && (await findProcedureId(client, procedure));
    return client.deployments.list({ procedure_id, environments, build_statuses, search_query: search, ...page });
  },
  print({ data, meta }) {
    const rows = table(
      data,
      {
        Id: (each) => shortId(each.id),
        Procedure: (each) => each.procedure.name,
        Status: (each) => each.status,
        Environment: (each) => each.environment + (each.is_production ? " (current)" : ""),
        Source: ({ commit, ref }) =>
          commit
            ? `${shortId(commit.sha)} ${commit.message.split("\n")[0]?.slice(0, LONGEST_SUBJECT)}`
            : (ref ?? "upload"),
        Stations: (each) => each.stations.length,
        Created: (each) => localTime(each.deployed_at),
      },
      'No deployment matches. "jigline deploy" makes one.',
    );
    return withNextPage(rows, meta);
  },
});

const get = defineServerCommand({
  name: "deployments get",
  summary: "Show a deployment with its commit, runtime and stations",
  example: "jigline deployments get 3f2a9c1e",
  effect: "read-only",
  ...onOne,
  output: deploymentDetail,
  run: async (input, { client }) => client.deployments.get({ id: await findDeploymentId(client, input.deployment) }),
  print: describeDeployment,
});

const logs = defineServerCommand({
  name: "deployments logs",
  summary: "Show a build's log",
  example: "jigline deployments logs 3f2a9c1e --follow",
  effect: "read-only",
  input: z.object({ deployment, follow: z.boolean().default(false).describe("Keep reading until the build ends") }),
  positionals: ["deployment"],
  output: operations["deployments.logs"].output,
  async run(input, io) {
    const id = await findDeploymentId(io.client, input.deployment);
    if (input.follow) await followBuild(id, io);
    const log = await io.client.deployments.logs({ id });
    return input.follow && io.surface === "terminal" ? { ...log, data: [] } : log;
  },
  print: ({ status, data }) => [...data.map(logLineText), `Status: ${status}`].join("\n"),
});

const diff = defineServerCommand({
  name: "deployments diff",
  summary: "Show the phases, limits and files in which a deployment differs from production",
  example: "jigline deployments diff 3f2a9c1e",
  effect: "read-only",
  input: z.object({ deployment, against: deployment.optional().describe("A deployment, in place of production") }),
  positionals: ["deployment"],
  output: operations["deployments.difference"].output,
  async run(input, { client }) {
    const against = input.against && (await findDeploymentId(client, input.against));
    return client.deployments.difference({ id: await findDeploymentId(client, input.deployment), against });
  },
  print: describeDifference,
});

const pin = defineServerCommand({
  name: "deployments pin",
  summary: "Pin a deployment to a station",
  example: 'jigline deployments pin 3f2a9c1e "Line 1"',
  effect: "production",
  input: z.object({ deployment, station: z.string().min(1).describe("The station's name or id") }),
  positionals: ["deployment", "station"],
  output: operations["deployments.pin"].output,
  async run(input, { client }) {
    const deployment_id = await findDeploymentId(client, input.deployment);
    return client.deployments.pin({ id: await findStationId(client, input.station), deployment_id });
  },
  print: () => "Pinned. The station swaps between units.",
});

const promote = defineServerCommand({
  name: "deployments promote",
  summary: "Make a deployment's artifact production, on every linked station",
  example: "jigline deployments promote 3f2a9c1e",
  effect: "production",
  ...onOne,
  output: operations["deployments.promote"].output,
  async run(input, { client, say, surface }) {
    const id = await findDeploymentId(client, input.deployment);
    const difference = await client.deployments.difference({ id });
    if (difference.against && surface === "terminal") say(`${describeDifference(difference)}\n`);
    return client.deployments.promote({ id });
  },
  print: ({ id, stations }) => `Promoted as ${shortId(id)}, and pinned to ${countOf(stations.length, "station")}.`,
});

const rollback = defineServerCommand({
  name: "deployments rollback",
  summary: "Put every linked station back on an earlier deployment, and turn auto-push off",
  example: "jigline deployments rollback 3f2a9c1e",
  effect: "production",
  ...onOne,
  output: operations["deployments.rollback"].output,
  async run(input, { client }) {
    const { id, procedure } = await client.deployments.get({ id: await findDeploymentId(client, input.deployment) });
    return client.deployments.rollback({ id: procedure.id, deployment_id: id });
  },
  print: ({ id, stations }) =>
    `Rolled ${countOf(stations.length, "station")} back to ${shortId(id)}. Auto-push is off until "jigline repository set PROCEDURE --auto-push on".`,
});

const rebuild = defineServerCommand({
  name: "deployments rebuild",
  summary: "Run a failed build again",
  example: "jigline deployments rebuild 3f2a9c1e",
  effect: "production",
  ...onOne,
  output: justId,
  async run(input, io) {
    const { id } = await io.client.deployments.rebuild({ id: await findDeploymentId(io.client, input.deployment) });
    await requireBuilt(id, io);
    return { id };
  },
  print: ({ id }) => `Deployment ${shortId(id)} is ready.`,
});

const remove = defineServerCommand({
  name: "deployments delete",
  summary: "Delete a deployment for good",
  example: "jigline deployments delete 3f2a9c1e",
  effect: "destructive",
  ...onOne,
  output: justId,
  run: async (input, { client }) => client.deployments.delete({ id: await findDeploymentId(client, input.deployment) }),
  print: () => "Deleted. Its runs stay.",
});

export const commands = [list, get, logs, diff, pin, promote, rollback, rebuild, remove];
