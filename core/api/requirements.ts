import { z } from "zod";
import { priorResult } from "../live/prior-results.ts";
import * as field from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { orStations, READERS } from "./rules.ts";

const procedures = z.array(field.text(1000)).min(1).max(100).describe("Names, in any case.");

/** The one thing that a station may learn of procedures that it is not linked to: whether a unit passed. */
export const requirementOperations = {
  "requirements.check": defineOperation({
    method: "GET",
    path: "/v2/requirements",
    summary: "Whether a unit passed its latest run of each procedure. One that never tested it is left out.",
    allow: orStations(READERS),
    input: z.object({ serial_number: field.knownNumber, procedures }),
    output: z.object({ data: z.array(priorResult) }),
  }),
  "requirements.recent": defineOperation({
    method: "GET",
    path: "/v2/requirements/recent",
    summary: "The same for every run stored since a time, which a station keeps for outages.",
    allow: orStations(READERS),
    input: z.object({ procedures, created_after: field.timestamp }),
    output: z.object({
      data: z.array(priorResult),
      until: z.string().describe("The `created_after` of the next call."),
      has_more: z.boolean(),
    }),
  }),
};
