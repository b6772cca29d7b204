import { z } from "zod";
import * as field from "./fields.ts";
import { id, nothing } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ANYONE, READERS } from "./rules.ts";
import { allowedHost } from "./webhook-allow.ts";

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

export const siteSettings = z.object({
  name: field.text(100),
  time_zone: z
    .string()
    .refine((timeZone) => succeeds(() => new Intl.DateTimeFormat("en", { timeZone })), {
      error: "Expected a time zone such as Europe/Zurich.",
    })
    .describe("Days are counted in it."),
  part_number_pattern: field
    .text(200)
    .refine((pattern) => succeeds(() => new RegExp(pattern)), "Expected a regular expression.")
    .nullable()
    .describe("Finds the part number in the serial number of a run that names no part: its first group, or its match."),
  webhook_allow: z.array(allowedHost).max(100).describe("Private hosts and ranges that webhooks may reach."),
});
export type SiteSettings = z.output<typeof siteSettings>;

export const siteOperations = {
  "settings.get": defineOperation({
    method: "GET",
    path: "/v2/settings",
    summary: "Get the site's settings.",
    allow: READERS,
    input: nothing,
    output: siteSettings,
  }),
  "settings.update": defineOperation({
    method: "PATCH",
    path: "/v2/settings",
    summary: "Change some of the site's settings.",
    allow: ADMINS,
    input: siteSettings.partial(),
    output: siteSettings,
  }),
  "site.search": defineOperation({
    method: "GET",
    path: "/v2/search",
    summary:
      "Find units, parts, batches, procedures, stations and runs by number, name or id. Exact matches come first.",
    allow: READERS,
    input: z.object({ query: field.text(500), limit: z.int().min(1).max(100).default(20) }),
    output: z.object({
      data: z.array(
        z.object({
          kind: z.enum(["unit", "part", "batch", "procedure", "station", "run"]),
          id,
          name: z.string().describe("The serial number, number or name. For a run, its unit's serial number."),
          note: z.string().nullable().describe("A unit's part number, a part's name or a run's outcome."),
          exact: z.boolean(),
        }),
      ),
    }),
  }),
  "site.openapi": defineOperation({
    method: "GET",
    path: "/v2/openapi.json",
    summary: "Get the OpenAPI 3.1 document.",
    allow: ANYONE,
    input: nothing,
    output: z.looseObject({}),
  }),
  "site.reference": defineOperation({
    method: "GET",
    path: "/v2/docs",
    summary: "Read this reference in a browser.",
    allow: ANYONE,
    input: nothing,
    output: { contentType: "text/html" },
  }),
  "site.metrics": defineOperation({
    method: "GET",
    path: "/v2/metrics",
    summary: "Get this server's Prometheus metrics. They are also at /metrics.",
    allow: READERS,
    input: nothing,
    output: { contentType: "text/plain" },
  }),
};
