import type { Pool } from "pg";
import type { Conditions } from "./conditions.ts";
import { select } from "./sql.ts";

export interface Paging {
  limit: number;
  cursor: number;
}

export interface Page<Item> {
  data: Item[];
  meta: { has_more: boolean; next_cursor: number | null; total?: number };
}

/** For Prisma's `findMany`. The one row beyond the page shows that there is more. */
export function pageWindow({ limit, cursor }: Paging): { skip: number; take: number } {
  return { skip: cursor, take: limit + 1 };
}

export function pageFrom<Item>(rows: Item[], { limit, cursor }: Paging): Page<Item> {
  const more = rows.length > limit;
  return { data: rows.slice(0, limit), meta: { has_more: more, next_cursor: more ? cursor + limit : null } };
}

export interface PageQuery {
  columns: string;
  from: string;
  where: Conditions;
  /** Ends in something unique, so that pages never overlap. */
  order: string[];
}

export async function selectPage<Row>(
  pool: Pool,
  { columns, from, where, order }: PageQuery,
  paging: Paging & { sort_order: "asc" | "desc"; include_total?: boolean },
): Promise<Page<Row>> {
  const source = `FROM ${from} WHERE ${where}`;
  const ordering = order.map((column) => `${column} ${paging.sort_order}`).join(", ");
  const window = `LIMIT ${paging.limit + 1} OFFSET ${paging.cursor}`;
  const [rows, counted] = await Promise.all([
    select<Row>(pool, `SELECT ${columns} ${source} ORDER BY ${ordering} ${window}`, where.values),
    paging.include_total
      ? select<{ total: number }>(pool, `SELECT count(*)::int AS total ${source}`, where.values)
      : [],
  ]);
  const { data, meta } = pageFrom(rows, paging);
  return { data, meta: { ...meta, ...counted[0] } };
}

/** Puts rows that were fetched by id back in the page's order. One deleted meanwhile is left out. */
export function inOrderOf<Item extends { id: string }>(page: Page<{ id: string }>, items: Item[]): Page<Item> {
  const byId = new Map(items.map((item) => [item.id, item]));
  return { data: page.data.flatMap(({ id }) => byId.get(id) ?? []), meta: page.meta };
}
