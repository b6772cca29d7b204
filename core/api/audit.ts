import { z } from "zod";
import * as field from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS } from "./rules.ts";

export const auditFilters = z.object({
  search_query: field.searchQuery.describe("Part of an action, a name, an id or the details."),
  actions: field.anyOf(z.string()).describe("Such as `unit.updated`, or `unit` for all that happens to units."),
  actor_ids: field.anyOf(field.id),
  subject_ids: field.anyOf(z.string()),
  after: field.timestamp.optional(),
  before: field.timestamp.optional(),
});

export const auditEntry = z.object({
  id: z.int(),
  at: z.string(),
  actor: z.object({ kind: z.string().describe("user, station or system"), id: field.id.nullable(), name: z.string() }),
  action: z.string(),
  subject_id: z.string().nullable(),
  subject_name: z.string().nullable(),
  details: z.record(z.string(), z.unknown()).nullable(),
});
export type AuditEntry = z.output<typeof auditEntry>;

export const auditOperations = {
  "audit.list": defineOperation({
    method: "GET",
    path: "/v2/audit",
    summary: "Search the audit log, latest first.",
    allow: ADMINS,
    input: auditFilters.extend(field.paging),
    output: field.pageOf(auditEntry),
  }),
  "audit.export": defineOperation({
    method: "GET",
    path: "/v2/audit/export",
    summary: "Stream the matching audit entries as CSV or JSON Lines.",
    allow: ADMINS,
    input: auditFilters.extend({ format: z.enum(["csv", "jsonl"]).default("csv") }),
    output: { contentType: "text/csv" },
  }),
};
