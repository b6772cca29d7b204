import { z } from "zod";
import { pinnedStation } from "./deployments.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS, READERS } from "./rules.ts";

export const rolloutFigures = z.object({
  runs: z.int().describe("Those that count toward yield, and those that were the station's trouble."),
  excluded_runs: z.int().describe("Partial and simulated runs, and those of reference samples."),
  units: z.int(),
  first_pass_yield: z.number().nullable(),
  cycle_time_ms: z.number().nullable().describe("The median of the runs that passed."),
  error_rate: z.number().nullable().describe("The share of runs that were the station's trouble."),
});
export type RolloutFigures = z.output<typeof rolloutFigures>;

const rollout = z.object({
  id,
  procedure_id: id,
  deployment_id: id,
  state: z.enum(["staged", "advanced", "aborted"]),
  created_at: z.string(),
  ended_at: z.string().nullable(),
});

const group = z.object({
  stations: z.array(pinnedStation.extend({ deployment_id: id.nullable() })),
  figures: rolloutFigures,
});

export const rolloutDetail = rollout.extend({ first: group, rest: group });
export type RolloutDetail = z.output<typeof rolloutDetail>;

export const rolloutOperations = {
  "rollouts.create": defineOperation({
    method: "POST",
    path: "/v2/rollouts",
    summary: "Stage a deployment on its first stations. Auto-push is held until the rollout ends.",
    allow: ENGINEERS,
    input: z.object({ deployment_id: id, station_ids: z.array(id).min(1).max(LIMITS.filterValues) }),
    output: justId,
  }),
  "rollouts.list": defineOperation({
    method: "GET",
    path: "/v2/rollouts",
    summary: "List staged rollouts, newest first.",
    allow: READERS,
    input: z.object({ procedure_id: id.optional(), ...field.paging }),
    output: field.pageOf(rollout),
  }),
  "rollouts.get": defineOperation({
    method: "GET",
    path: "/v2/rollouts/{id}",
    summary: "Get a rollout, with the first stations' yield, cycle time and error rate beside those of the rest.",
    allow: READERS,
    input: justId,
    output: rolloutDetail,
  }),
  "rollouts.advance": defineOperation({
    method: "POST",
    path: "/v2/rollouts/{id}/advance",
    summary: "Give the deployment to every linked station, promoting it if it is not a production one.",
    allow: ENGINEERS,
    input: justId,
    output: z.object({ id, deployment_id: id }),
  }),
  "rollouts.abort": defineOperation({
    method: "POST",
    path: "/v2/rollouts/{id}/abort",
    summary: "Return the first stations to what they had.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
};
