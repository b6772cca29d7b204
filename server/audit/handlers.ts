import type { Pool } from "pg";
import type { z } from "zod";
import type { AuditEntry, auditFilters } from "../../core/api/audit.ts";
import { BYTE_ORDER_MARK, csvLine } from "../api/csv.ts";
import { download } from "../api/download.ts";
import type { Handlers } from "../api/handler.ts";
import { Conditions } from "../database/conditions.ts";
import { selectPage } from "../database/page.ts";
import { wired } from "../database/shapes.ts";

type Filters = z.output<typeof auditFilters>;

const EXPORT_ROWS = 1000;
const COLUMNS = `a.id::float8, at, json_build_object('kind', actor_kind, 'id', actor_id, 'name', actor_name) AS actor,
  action, subject_id, subject_name, details`;
const CSV_HEADING = [
  "id",
  "at",
  "actor_kind",
  "actor_id",
  "actor_name",
  "action",
  "subject_id",
  "subject_name",
  "details",
];

async function readEntries(pool: Pool, filters: Filters, paging: { limit: number; cursor: number }, beforeId?: number) {
  const where = new Conditions();
  where.contains(["action", "actor_name", "subject_name", "subject_id", "details::text"], filters.search_query);
  if (filters.actions?.length)
    where.add(`ARRAY[action, split_part(action, '.', 1)] && ${where.parameter(filters.actions)}`);
  where.anyOf("actor_id", filters.actor_ids);
  where.anyOf("subject_id", filters.subject_ids);
  where.during("at", filters.after, filters.before);
  where.compare("a.id", "<", beforeId);
  const query = { columns: COLUMNS, from: "audit_entries a", where, order: ["a.id"] };
  return wired(await selectPage<AuditEntry>(pool, query, { ...paging, sort_order: "desc" }));
}

function asCsv({ id, at, actor, action, subject_id, subject_name, details }: AuditEntry): string {
  return csvLine([
    id,
    at,
    actor.kind,
    actor.id,
    actor.name,
    action,
    subject_id,
    subject_name,
    details && JSON.stringify(details),
  ]);
}

async function* exportLines(pool: Pool, filters: Filters, format: "csv" | "jsonl"): AsyncGenerator<string> {
  if (format === "csv") yield BYTE_ORDER_MARK + csvLine(CSV_HEADING);
  for (let beforeId: number | undefined; ; ) {
    const { data, meta } = await readEntries(pool, filters, { limit: EXPORT_ROWS, cursor: 0 }, beforeId);
    yield data.map((entry) => (format === "csv" ? asCsv(entry) : `${JSON.stringify(entry)}\n`)).join("");
    if (!meta.has_more) return;
    beforeId = data.at(-1)?.id;
  }
}

export const auditHandlers = {
  "audit.list": ({ context }, { limit, cursor, ...filters }) => readEntries(context.pool, filters, { limit, cursor }),

  "audit.export": ({ context }, { format, ...filters }) =>
    download(exportLines(context.pool, filters, format), {
      contentType: format === "csv" ? "text/csv; charset=utf-8" : "application/x-ndjson",
      fileName: `audit-log.${format}`,
    }),
} satisfies Handlers;
