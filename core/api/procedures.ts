import { z } from "zod";
import { gitRef, repositoryPath } from "../deployments/names.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ENGINEERS, orStations, READERS } from "./rules.ts";

const procedureName = field.text(255);
const byTag = z.object({ procedure_id: id, tag: field.knownNumber });

/** The camelCase names are TofuPilot's. */
const repositorySettings = z.object({
  repository_url: field.text(2000).nullable(),
  productionBranch: gitRef.nullable(),
  autoPushEnabled: z.boolean(),
  excludedBranchPatterns: z.array(field.text(255)).max(100),
  rootDirectory: repositoryPath.nullable(),
  entryPoint: repositoryPath.nullable(),
});

const procedure = field.named.extend({
  created_at: z.string(),
  created_by_user: field.person.describe("A nil id stands for the server itself."),
  runs_count: z.int(),
  linkedRepository: field.named
    .extend({ fullName: z.string(), provider: z.enum(["github", "gitlab", "bitbucket"]) })
    .nullable()
    .describe("Null for a repository with any other host."),
  ...repositorySettings.shape,
});

export const procedureOperations = {
  "procedures.create": defineOperation({
    method: "POST",
    path: "/v2/procedures",
    summary: "Create a procedure.",
    allow: ENGINEERS,
    input: z.object({ name: procedureName }),
    output: justId,
  }),
  "procedures.list": defineOperation({
    method: "GET",
    path: "/v2/procedures",
    summary: "List procedures, newest first.",
    allow: orStations(READERS),
    input: z.object({
      search_query: field.searchQuery,
      created_after: field.timestamp.optional(),
      created_before: field.timestamp.optional(),
      ...field.paging,
    }),
    output: field.pageOf(procedure),
  }),
  "procedures.get": defineOperation({
    method: "GET",
    path: "/v2/procedures/{id}",
    summary: "Get a procedure with its stations, versions and latest runs.",
    allow: orStations(READERS),
    input: justId,
    output: procedure.extend({
      recent_runs: z.array(
        z.object({
          id,
          started_at: z.string(),
          outcome: field.runOutcome,
          unit: z.object({ serial_number: z.string() }),
        }),
      ),
      stations: z.array(field.named),
      versions: z.array(z.object({ id, tag: z.string() })),
    }),
  }),
  "procedures.update": defineOperation({
    method: "PATCH",
    path: "/v2/procedures/{id}",
    summary: "Change a procedure's name or repository settings.",
    allow: ENGINEERS,
    input: repositorySettings.partial().extend({ id, name: procedureName.optional() }),
    output: justId,
  }),
  "procedures.delete": defineOperation({
    method: "DELETE",
    path: "/v2/procedures/{id}",
    summary: "Delete a procedure, with its runs and deployments, for good.",
    allow: ADMINS,
    input: justId,
    output: justId,
  }),
  "versions.create": defineOperation({
    method: "POST",
    path: "/v2/procedures/{procedure_id}/versions",
    summary: "Add a version to a procedure.",
    allow: orStations(ENGINEERS),
    input: z.object({ procedure_id: id, tag: field.number }),
    output: justId,
  }),
  "versions.get": defineOperation({
    method: "GET",
    path: "/v2/procedures/{procedure_id}/versions/{tag}",
    summary: "Get a version.",
    allow: orStations(READERS),
    input: byTag,
    output: z.object({ id, tag: z.string(), procedure: field.named, run_count: z.int(), ...field.creation }),
  }),
  "versions.delete": defineOperation({
    method: "DELETE",
    path: "/v2/procedures/{procedure_id}/versions/{tag}",
    summary: "Delete a version that no run names.",
    allow: ENGINEERS,
    input: byTag,
    output: justId,
  }),
};
