import { z } from "zod";
import { justId, named } from "../../core/api/fields.ts";
import { stationOperations } from "../../core/api/stations.ts";
import { inert } from "../output/paint.ts";
import { facts, table } from "../output/table.ts";
import { localTime, seconds } from "../output/time.ts";
import { findProcedureId, findStationId } from "../server/find.ts";
import { pagingFlags, withNextPage } from "../server/paging.ts";
import { defineServerCommand } from "../server/server-command.ts";

const station = z.string().min(1).describe("The station's name or id");
const procedure = z.string().min(1).describe("The procedure's name or id");
const enrolment = stationOperations["stations.create_token"].output;

function howToEnrol({ server_url, token }: z.output<typeof enrolment>): string {
  return `Within an hour, run this once on the station:\n  ${inert(`jigline station --server ${server_url} --token ${token}`)}`;
}

const list = defineServerCommand({
  name: "stations list",
  summary: "List stations and their state",
  example: "jigline stations list",
  effect: "read-only",
  input: z.object({ search: z.string().optional().describe("Part of a name"), ...pagingFlags }),
  output: stationOperations["stations.list"].output,
  run: ({ search, ...page }, { client }) => client.stations.list({ search_query: search, ...page }),
  print({ data, meta }) {
    const rows = table(
      data,
      {
        Name: (each) => each.name,
        State: (each) => each.state,
        Procedures: (each) => each.procedures.map(({ name }) => name).join(", "),
        Queued: (each) => each.queued_runs,
        "Last seen": (each) => localTime(each.last_seen_at),
        Id: (each) => each.id,
      },
      'No station matches. "jigline stations create" adds one.',
    );
    return withNextPage(rows, meta);
  },
});

const get = defineServerCommand({
  name: "stations get",
  summary: "Show a station with its procedures and deployments",
  example: 'jigline stations get "Line 1"',
  effect: "read-only",
  input: z.object({ station }),
  positionals: ["station"],
  output: stationOperations["stations.get"].output,
  run: async (input, { client }) => client.stations.get({ id: await findStationId(client, input.station) }),
  print(found) {
    const summary = facts({
      Name: found.name,
      State: found.state,
      "Last seen": localTime(found.last_seen_at),
      Agent: found.agent_version,
      "Clock ahead by": found.clock_skew_ms === null ? null : seconds(found.clock_skew_ms),
      "Runs queued": found.queued_runs,
    });
    const procedures = table(
      found.procedures,
      {
        Procedure: (each) => each.name,
        Pinned: (each) => each.deployment?.id,
        Active: (each) => each.active_deployment_id,
        Trouble: (each) => each.release_error,
      },
      "No procedure is linked to it.",
    );
    return `${summary}\n\n${procedures}`;
  },
});

const create = defineServerCommand({
  name: "stations create",
  summary: "Create a station, and a token that enrols its agent",
  example: 'jigline stations create "Line 1" --procedure "Power board"',
  effect: "production",
  input: z.object({
    name: z.string().describe("The station's name"),
    procedure: procedure.optional().describe("The name or id of a procedure to link it to"),
  }),
  positionals: ["name"],
  output: named.extend(enrolment.shape),
  async run(input, { client }) {
    const procedure_id = input.procedure && (await findProcedureId(client, input.procedure));
    const { id } = await client.stations.create({ name: input.name, procedure_id });
    return { id, name: input.name, ...(await client.stations.create_token({ id })) };
  },
  print: (created) => `Created ${inert(created.name)}. ${howToEnrol(created)}`,
});

const token = defineServerCommand({
  name: "stations token",
  summary: "Make a new token that enrols a station's agent",
  example: 'jigline stations token "Line 1"',
  effect: "production",
  input: z.object({ station }),
  positionals: ["station"],
  output: enrolment,
  run: async (input, { client }) => client.stations.create_token({ id: await findStationId(client, input.station) }),
  print: howToEnrol,
});

const linking = (["link", "unlink"] as const).map((verb) =>
  defineServerCommand({
    name: `stations ${verb}`,
    summary: verb === "link" ? "Let a station run a procedure" : "Take a procedure and its deployment off a station",
    example: `jigline stations ${verb} "Line 1" "Power board"`,
    effect: verb === "link" ? "production" : "destructive",
    input: z.object({ station, procedure }),
    positionals: ["station", "procedure"],
    output: justId,
    async run(input, { client }) {
      const id = await findStationId(client, input.station);
      return client.stations[verb]({ id, procedure_id: await findProcedureId(client, input.procedure) });
    },
    print: () => `The procedure is ${verb}ed.`,
  }),
);

const revoke = defineServerCommand({
  name: "stations revoke",
  summary: "Revoke a station's keys and drop its connection",
  example: 'jigline stations revoke "Line 1"',
  effect: "destructive",
  input: z.object({ station }),
  positionals: ["station"],
  output: justId,
  run: async (input, { client }) => client.stations.revoke({ id: await findStationId(client, input.station) }),
  print: () => 'Revoked. The station keeps its runs until "jigline stations token" enrols it again.',
});

export const commands = [list, get, create, token, ...linking, revoke];
