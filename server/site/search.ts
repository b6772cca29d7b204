import { id as idSchema } from "../../core/api/fields.ts";
import type { OutputOf } from "../../core/api/table.ts";
import type { Handler } from "../api/handler.ts";
import { keyOf, literally } from "../database/conditions.ts";
import { select } from "../database/sql.ts";

type Hit = OutputOf<"site.search">["data"][number];

const PART_OF_UNIT = "(SELECT p.number FROM revisions v JOIN parts p ON p.id = v.part_id WHERE v.id = revision_id)";

// $1 is the text as a key, $2 a pattern for its start, $3 one for anywhere, $4 the text as an id, and $5 the limit.
// A scanned serial is found by index. Only where nothing starts with the text are all serials read.
const SEARCH = `
  WITH by_start AS (SELECT * FROM units WHERE key LIKE $2 ORDER BY key LIMIT $5),
  found_units AS (
    SELECT * FROM by_start
    UNION ALL (SELECT * FROM units WHERE key LIKE $3 AND NOT EXISTS (SELECT FROM by_start) LIMIT $5)
    UNION SELECT * FROM units WHERE id = $4)
  SELECT kind, id, name, note, coalesce(key = $1 OR id = $4, FALSE) AS exact FROM (
    SELECT 1 AS rank, 'unit' AS kind, id, serial_number AS name, key, ${PART_OF_UNIT} AS note FROM found_units
    UNION ALL SELECT 2, 'part', id, number, key, name FROM parts WHERE key LIKE $3 OR name ILIKE $3 OR id = $4
    UNION ALL SELECT 3, 'batch', id, number, key, NULL FROM batches WHERE key LIKE $3 OR id = $4
    UNION ALL SELECT 4, 'procedure', id, name, lower(name) COLLATE "C", NULL FROM procedures WHERE name ILIKE $3 OR id = $4
    UNION ALL SELECT 5, 'station', id, name, lower(name) COLLATE "C", NULL FROM stations
      WHERE deleted_at IS NULL AND (name ILIKE $3 OR id = $4)
    UNION ALL SELECT 6, 'run', r.id, u.serial_number, NULL, r.outcome::text FROM runs r JOIN units u ON u.id = r.unit_id
      WHERE r.id = $4) AS hits
  ORDER BY exact DESC, row_number() OVER (PARTITION BY kind ORDER BY key) > 5, rank, key LIMIT $5`;

export const search: Handler<"site.search"> = async ({ context }, { query, limit }) => {
  const key = keyOf(query);
  const values = [key, `${literally(key)}%`, `%${literally(key)}%`, idSchema.safeParse(query).data, limit];
  return { data: await select<Hit>(context.pool, SEARCH, values) };
};
