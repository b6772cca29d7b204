import { z } from "zod";
import type { Client } from "../../core/api/client.ts";
import { justId } from "../../core/api/fields.ts";
import { rolloutDetail } from "../../core/api/rollouts.ts";
import { shortId } from "../../core/deployments/wording.ts";
import { formatDuration, formatPercent } from "../../core/display/format-number.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { stationTable } from "../deploy/describe.ts";
import { deploymentArgument as deployment, findDeploymentId } from "../deploy/find-deployment.ts";
import { table } from "../output/table.ts";
import { findProcedureId, findStationId } from "../server/find.ts";
import { defineServerCommand } from "../server/server-command.ts";

const ofProcedure = {
  input: z.object({ procedure: z.string().min(1).describe("The procedure's name or id") }),
  positionals: ["procedure" as const],
};

async function latestRollout(client: Client, procedure: string): Promise<{ id: string }> {
  const { data } = await client.rollouts.list({ procedure_id: await findProcedureId(client, procedure), limit: 1 });
  if (data[0]) return { id: data[0].id };
  throw new JiglineError("not_found", `${procedure} has had no staged rollout.`, {
    suggestion: '"jigline rollouts start" stages one.',
  });
}

const start = defineServerCommand({
  name: "rollouts start",
  summary: "Stage a deployment on its first stations",
  example: 'jigline rollouts start 3f2a9c1e --station "Line 1"',
  effect: "production",
  input: z.object({ deployment, station: z.array(z.string().min(1)).min(1).describe("A first station's name or id") }),
  positionals: ["deployment"],
  output: justId,
  async run(input, { client }) {
    const station_ids = await Promise.all(input.station.map((station) => findStationId(client, station)));
    return client.rollouts.create({ deployment_id: await findDeploymentId(client, input.deployment), station_ids });
  },
  print: () => 'Staged. "jigline rollouts get" compares the first stations with the rest.',
});

const get = defineServerCommand({
  name: "rollouts get",
  summary: "Compare the first stations of a procedure's latest rollout with the rest",
  example: 'jigline rollouts get "Power board"',
  effect: "read-only",
  ...ofProcedure,
  output: rolloutDetail,
  run: async (input, { client }) => client.rollouts.get(await latestRollout(client, input.procedure)),
  print({ deployment_id, state, first, rest }) {
    const groups = [
      { name: "First", ...first.figures },
      { name: "The rest", ...rest.figures },
    ];
    const figures = table(
      groups,
      {
        Stations: (group) => group.name,
        Units: (group) => group.units,
        "First-pass yield": (group) => formatPercent(group.first_pass_yield),
        "Cycle time": ({ cycle_time_ms: ms }) => ms && formatDuration(ms),
        "Error rate": (group) => formatPercent(group.error_rate),
      },
      "",
    );
    return `The rollout of ${shortId(deployment_id)} is ${state}.\n\n${figures}\n\n${stationTable(first.stations)}`;
  },
});

const ENDINGS = {
  advance: { summary: "Give the staged deployment to every station", done: "Every station is pinned to it." },
  abort: { summary: "Return the first stations to what they had", done: "The first stations are returning." },
};

const endings = (["advance", "abort"] as const).map((verb) =>
  defineServerCommand({
    name: `rollouts ${verb}`,
    summary: ENDINGS[verb].summary,
    example: `jigline rollouts ${verb} "Power board"`,
    effect: "production",
    ...ofProcedure,
    output: justId,
    async run(input, { client }) {
      const { id } = await client.rollouts[verb](await latestRollout(client, input.procedure));
      return { id };
    },
    print: () => ENDINGS[verb].done,
  }),
);

export const commands = [start, get, ...endings];
