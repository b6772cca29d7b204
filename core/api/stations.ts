import { z } from "zod";
import { stationReport } from "../live/link.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ANYONE, DRIVERS, ENGINEERS, orStations, PEOPLE, READERS, STATIONS } from "./rules.ts";

const stationName = field.text(60);
const link = z.object({ id, procedure_id: id });

const presence = z.object({
  state: z.enum(["online", "offline", "not_enrolled", "revoked"]),
  online: z.boolean(),
  last_seen_at: z.string().nullable(),
  agent_version: z.string().nullable(),
  clock_skew_ms: z.number().nullable().describe("How far the station's clock is ahead of the server's."),
  queued_runs: z.int(),
  active_deployment_ids: z.array(id),
  report: stationReport.nullable().describe("What its agent last said: units, parked runs, releases."),
  team: field.named.nullable().describe("Always null: Jigline has no teams."),
});

const stationSummary = field.named.extend({
  ...presence.shape,
  procedures: z.array(field.named),
  procedures_count: z.int(),
});
export type StationSummary = z.output<typeof stationSummary>;

const pinnedDeployment = z.object({
  id,
  environment: field.environment,
  deployed_at: z.string(),
  commit: z.object({ sha: z.string(), message: z.string(), branch: z.string().nullable() }).nullable(),
  repository: z
    .object({
      owner: z.string(),
      name: z.string(),
      provider: z.enum(["github", "gitlab", "bitbucket"]),
      gitlab_project_id: z.null(),
    })
    .nullable(),
});

const linkedProcedure = field.named.extend({
  runs_count: z.int().describe("Made by this station."),
  deployment: pinnedDeployment.nullable(),
  active_deployment_id: id.nullable(),
  release_error: z.string().nullable(),
});
export type LinkedProcedure = z.output<typeof linkedProcedure>;

const stationDetail = field.named.extend({
  ...presence.shape,
  api_key: z.string().nullable().describe("Always null: a key is shown only when it is made."),
  organization_slug: z.string(),
  image_id: id.nullable(),
  created_at: z.string(),
  procedures: z.array(linkedProcedure),
});
export type StationDetail = z.output<typeof stationDetail>;

export const stationOperations = {
  "stations.create": defineOperation({
    method: "POST",
    path: "/v2/stations",
    summary: "Create a station, linked to a procedure if one is given.",
    allow: ENGINEERS,
    input: z.object({ name: stationName, procedure_id: id.nullish() }),
    output: justId,
  }),
  "stations.list": defineOperation({
    method: "GET",
    path: "/v2/stations",
    summary: "List stations by name.",
    allow: PEOPLE,
    input: z.object({
      search_query: field.searchQuery,
      ids: field.anyOf(id),
      procedure_ids: field.anyOf(id),
      ...field.paging,
    }),
    output: field.pageOf(stationSummary),
  }),
  "stations.get_current": defineOperation({
    method: "GET",
    path: "/v2/stations/current",
    summary: "Get the station whose key this is.",
    allow: STATIONS,
    input: field.nothing,
    output: stationDetail,
  }),
  "stations.get": defineOperation({
    method: "GET",
    path: "/v2/stations/{id}",
    summary: "Get a station with its state, procedures and deployments.",
    allow: orStations(READERS),
    input: justId,
    output: stationDetail,
  }),
  "stations.update": defineOperation({
    method: "PATCH",
    path: "/v2/stations/{id}",
    summary: "Change a station's name or picture.",
    allow: ENGINEERS,
    input: z.object({
      id,
      name: stationName.optional(),
      image_id: z
        .union([id, z.literal("")])
        .nullish()
        .describe("An upload's id. Empty or null removes the picture."),
      team_id: z.string().max(100).nullish(),
    }),
    output: field.named,
  }),
  "stations.remove": defineOperation({
    method: "DELETE",
    path: "/v2/stations/{id}",
    summary: "Delete a station and revoke its keys. Its runs stay, under its name.",
    allow: ADMINS,
    input: justId,
    output: justId,
  }),
  "stations.link": defineOperation({
    method: "PUT",
    path: "/v2/stations/{id}/procedures/{procedure_id}",
    summary: "Let a station run a procedure and upload its runs.",
    allow: ENGINEERS,
    input: link,
    output: justId,
  }),
  "stations.link_by_trpc": defineOperation({
    method: "POST",
    path: "/trpc/station.linkProcedure",
    summary: "Link a procedure at the address that TofuPilot's scripts use, since its public API cannot.",
    allow: ENGINEERS,
    input: z.object({ json: link }),
    output: justId,
  }),
  "stations.unlink": defineOperation({
    method: "DELETE",
    path: "/v2/stations/{id}/procedures/{procedure_id}",
    summary: "Take a procedure, and its pinned deployment, off a station.",
    allow: ENGINEERS,
    input: link,
    output: justId,
  }),
  "stations.create_token": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/tokens",
    summary: "Make a token that enrols one agent, once, within an hour.",
    allow: ENGINEERS,
    input: justId,
    output: z.object({ token: z.string(), expires_at: z.string(), server_url: z.string() }),
  }),
  "stations.enrol": defineOperation({
    method: "POST",
    path: "/v2/stations/enrol",
    summary: "Trade a token for an agent's key. The key of the station's earlier agent is revoked.",
    allow: ANYONE,
    input: z.object({ token: field.text(200) }),
    output: z.object({
      station_id: id,
      name: z.string(),
      key: z.string(),
      signing_key: z.string().describe("The public key, in PEM, that artifacts are signed with."),
    }),
  }),
  "stations.create_key": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/keys",
    summary: "Make an API key that acts as the station.",
    allow: ENGINEERS,
    input: z.object({ id, name: field.text(100).optional(), expires_at: field.timestamp.nullish() }),
    output: z.object({ id, key: z.string().describe("It is not shown again.") }),
  }),
  "stations.revoke": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/revoke",
    summary: "Revoke all of a station's keys and tokens, and drop its connection. A new token enrols it again.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
  "stations.start": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/start",
    summary: "Start a unit, for a PLC or an MES. 409 if the station is busy, offline or has no deployment.",
    allow: orStations(DRIVERS),
    input: link.extend({
      serial_number: field.number,
      part_number: field.number.optional(),
      revision_number: field.number.optional(),
      batch_number: field.batchNumber.optional(),
      slot_key: field.text(200).optional().describe("Default: the first free slot."),
      fields: z
        .record(field.text(200), field.text(1000))
        .optional()
        .describe("The rest of the identity form, by `sub_unit:KEY` and `metadata:KEY`."),
    }),
    output: z.object({ run_id: id.describe("The run has this id once it has ended and is uploaded.") }),
  }),
  "stations.retry_parked": defineOperation({
    method: "POST",
    path: "/v2/stations/{id}/parked/retry",
    summary: "Have a station send the runs that were refused again: those named, or all.",
    allow: ENGINEERS,
    input: z.object({ id, run_ids: field.anyOf(field.text(200)) }),
    output: z.object({ queued: z.int() }),
  }),
  "stations.get_picture": defineOperation({
    method: "GET",
    path: "/v2/stations/{id}/asset",
    summary: "Fetch a picture of the station's selected procedure, for its remote screen.",
    allow: PEOPLE,
    input: z.object({ id, path: field.text(2000), revision: z.string().max(200).optional() }),
    output: { contentType: "image/*" },
  }),
};
