import { createdBy } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found, ifTaken, invalid } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { Conditions, keyOf } from "../database/conditions.ts";
import { inOrderOf, selectPage } from "../database/page.ts";
import { CREATION, wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { runConditions } from "../runs/filter.ts";
import { deleteRevisions } from "./delete-revisions.ts";
import { FIRST_REVISION } from "./ensure-revision.ts";
import { findPart } from "./find-part.ts";

const SORT_COLUMNS = { name: "lower(p.name)", number: "p.key", created_at: "p.created_at" };

async function readParts(db: Transaction, ids: string[]) {
  const revisions = { select: { id: true, number: true, created_at: true }, orderBy: { created_at: "asc" } } as const;
  const [parts, counts] = await Promise.all([
    db.part.findMany({
      where: { id: { in: ids } },
      select: { id: true, number: true, name: true, revisions, ...CREATION },
    }),
    db.unit.groupBy({ by: ["revision_id"], where: { revision: { part_id: { in: ids } } }, _count: true }),
  ]);
  const unitCounts = new Map(counts.map((count) => [count.revision_id, count._count]));
  return wired(parts).map((part) => ({
    ...part,
    revisions: part.revisions.map((revision) => ({ ...revision, unit_count: unitCounts.get(revision.id) ?? 0 })),
  }));
}

export const partHandlers = {
  "parts.create": ({ context, actor }, { number, name = number, revision_number = FIRST_REVISION }) =>
    context.db.$transaction(async (transaction) => {
      const revisions = { create: { number: revision_number, key: keyOf(revision_number), ...createdBy(actor) } };
      const data = { number, key: keyOf(number), name, revisions, ...createdBy(actor) };
      const { id } = await transaction.part.create({ data }).catch(ifTaken("A part with number", number));
      await audit(transaction, actor, "part.created", { id, name: number }, { name, revision_number });
      return { id };
    }),

  async "parts.list"({ context, actor }, { search_query, procedure_ids, ...paging }) {
    const where = new Conditions();
    where.contains(["p.key", "p.name"], search_query);
    if (procedure_ids?.length) {
      where.nested(
        (clause) =>
          `EXISTS (SELECT FROM runs r JOIN revisions v ON v.id = r.revision_id WHERE v.part_id = p.id AND ${clause})`,
        () => runConditions(actor, { procedure_ids }, where),
      );
    }
    const query = { columns: "p.id", from: "parts p", where, order: [SORT_COLUMNS[paging.sort_by], "p.id"] };
    const page = await selectPage<{ id: string }>(context.pool, query, paging);
    return inOrderOf(
      page,
      await readParts(
        context.db,
        page.data.map(({ id }) => id),
      ),
    );
  },

  async "parts.get"({ context: { db } }, { number }) {
    const [part] = await readParts(db, [(await findPart(db, number)).id]);
    return found(part, "Part", number);
  },

  "parts.update": ({ context, actor }, { number, new_number, name }) =>
    context.db.$transaction(async (transaction) => {
      if (!new_number && !name) throw invalid("name", "At least one of name and new_number is required.");
      const before = await findPart(transaction, number);
      const changes = { number: new_number, name };
      const part = await transaction.part
        .update({
          where: { id: before.id },
          data: { ...changes, key: new_number && keyOf(new_number) },
          select: { id: true, number: true, name: true, updated_at: true },
        })
        .catch(ifTaken("A part with number", new_number ?? ""));
      await audit(transaction, actor, "part.updated", { id: part.id, name: before.number }, changesOf(before, changes));
      return wired(part);
    }),

  "parts.delete": ({ context, actor }, { number }) =>
    context.db.$transaction(async (transaction) => {
      const part = await findPart(transaction, number);
      return { id: part.id, deletedRevisionIds: await deleteRevisions(transaction, actor, part) };
    }),
} satisfies Handlers;
