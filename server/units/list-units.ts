import type { ParsedInputOf } from "../../core/api/table.ts";
import type { Actor } from "../accounts/actor.ts";
import type { Handler } from "../api/handler.ts";
import { Conditions, literally } from "../database/conditions.ts";
import { filterByMetadata } from "../database/metadata.ts";
import { inOrderOf, selectPage } from "../database/page.ts";
import { filterByNumber, filterByPart, filterBySample, runConditions } from "../runs/filter.ts";
import { readUnits } from "./read-units.ts";

type Input = ParsedInputOf<"units.list">;

const SORT_COLUMNS = {
  serial_number: "u.key",
  created_at: "u.created_at",
  last_run_at: "coalesce(u.last_run_at, '-infinity')",
  part_number: "(SELECT p.key FROM revisions v JOIN parts p ON p.id = v.part_id WHERE v.id = u.revision_id)",
  last_run_procedure: `coalesce((SELECT lower(c.name) FROM runs r JOIN procedures c ON c.id = r.procedure_id
                                 WHERE r.unit_id = u.id ORDER BY r.started_at DESC LIMIT 1), '')`,
};

function filterByRuns(where: Conditions, actor: Actor, input: Input): void {
  const { procedure_ids, outcomes, started_after, started_before, run_count_min, run_count_max } = input;
  function matchingRuns(): void {
    runConditions(actor, { procedure_ids, outcomes, started_after, started_before }, where);
    where.add("r.unit_id = u.id");
    if (!input.latest_only) return;
    where.nested(
      (clause) => `NOT EXISTS (SELECT FROM runs later WHERE ${clause})`,
      () => {
        where.add("later.unit_id = u.id AND (later.started_at, later.seq) > (r.started_at, r.seq)");
        where.anyOf("later.procedure_id", procedure_ids);
      },
    );
  }
  if (run_count_min !== undefined || run_count_max !== undefined) {
    const range = `${where.parameter(run_count_min ?? 0)} AND ${where.parameter(run_count_max ?? Number.MAX_SAFE_INTEGER)}`;
    where.nested((clause) => `(SELECT count(*) FROM runs r WHERE ${clause}) BETWEEN ${range}`, matchingRuns);
  } else if (procedure_ids?.length || outcomes?.length || started_after || started_before) {
    where.nested((clause) => `EXISTS (SELECT FROM runs r WHERE ${clause})`, matchingRuns);
  }
}

function filterByText(where: Conditions, text: string | undefined): void {
  if (!text) return;
  const pattern = where.parameter(`%${literally(text.toLowerCase())}%`);
  where.add(`u.key LIKE ${pattern} OR u.batch_id IN (SELECT id FROM batches WHERE key LIKE ${pattern})
    OR u.revision_id IN (SELECT v.id FROM revisions v JOIN parts p ON p.id = v.part_id WHERE p.key LIKE ${pattern})`);
}

export const listUnits: Handler<"units.list"> = async ({ context, actor }, input) => {
  const where = new Conditions();
  where.anyOf("u.id", input.ids);
  where.matches("u.key", input.serial_numbers);
  where.during("u.created_at", input.created_after, input.created_before);
  where.anyOf("u.created_by_user_id", input.created_by_user_ids);
  where.anyOf("u.created_by_station_id", input.created_by_station_ids);
  if (input.exclude_units_with_parent) where.add("u.parent_id IS NULL");
  filterByPart(where, "u.revision_id", input);
  filterByNumber(where, "u.batch_id", "batches", input.batch_numbers);
  filterBySample(where, "u.sample", input.samples);
  filterByMetadata(where, "u.metadata", input.metadata);
  filterByText(where, input.search_query);
  filterByRuns(where, actor, input);
  const query = { columns: "u.id", from: "units u", where, order: [SORT_COLUMNS[input.sort_by], "u.id"] };
  const page = await selectPage<{ id: string }>(context.pool, query, input);
  const units = await readUnits(
    context,
    actor,
    page.data.map(({ id }) => id),
  );
  return inOrderOf(page, input.include_metadata ? units : units.map(({ metadata, ...unit }) => unit));
};
