import { LIMITS } from "../../core/api/limits.ts";
import { createdBy } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found, ifTaken } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { Conditions, keyOf } from "../database/conditions.ts";
import type { Batch } from "../database/generated/client.ts";
import { inOrderOf, selectPage } from "../database/page.ts";
import { CREATION, wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { filterByPart } from "../runs/filter.ts";
import { lockAssemblies } from "../units/assembly.ts";
import { RELATIVE, relativeOf } from "../units/read-units.ts";

const SORT_COLUMNS = { number: "b.key", created_at: "b.created_at" };

async function findBatch(db: Transaction, number: string): Promise<Batch> {
  return found(await db.batch.findUnique({ where: { key: keyOf(number) } }), "Batch", number);
}

async function readBatches(db: Transaction, ids: string[]) {
  const [batches, counts] = await Promise.all([
    db.batch.findMany({ where: { id: { in: ids } }, select: { id: true, number: true, ...CREATION } }),
    db.unit.groupBy({ by: ["batch_id"], where: { batch_id: { in: ids } }, _count: true }),
  ]);
  const unitCounts = new Map(counts.map((count) => [count.batch_id, count._count]));
  return wired(batches).map((batch) => ({ ...batch, unit_count: unitCounts.get(batch.id) ?? 0 }));
}

export const batchHandlers = {
  "batches.create": ({ context, actor }, { number }) =>
    context.db.$transaction(async (transaction) => {
      const data = { number, key: keyOf(number), ...createdBy(actor) };
      const { id } = await transaction.batch.create({ data }).catch(ifTaken("A batch with number", number));
      await audit(transaction, actor, "batch.created", { id, name: number });
      return { id };
    }),

  async "batches.list"({ context }, input) {
    const where = new Conditions();
    where.anyOf("b.id", input.ids);
    where.matches("b.key", input.numbers);
    where.contains(["b.key"], input.search_query);
    where.during("b.created_at", input.created_after, input.created_before);
    where.nested(
      (clause) => `EXISTS (SELECT FROM units u WHERE u.batch_id = b.id AND ${clause})`,
      () => filterByPart(where, "u.revision_id", input),
    );
    const query = { columns: "b.id", from: "batches b", where, order: [SORT_COLUMNS[input.sort_by], "b.id"] };
    const page = await selectPage<{ id: string }>(context.pool, query, input);
    return inOrderOf(
      page,
      await readBatches(
        context.db,
        page.data.map(({ id }) => id),
      ),
    );
  },

  async "batches.get"({ context: { db } }, { number }) {
    const { id } = await findBatch(db, number);
    const [batch] = await readBatches(db, [id]);
    const units = await db.unit.findMany({
      where: { batch_id: id },
      select: { ...RELATIVE, created_at: true },
      orderBy: { created_at: "desc" },
      take: LIMITS.pageSize,
    });
    return { ...found(batch, "Batch", number), units: wired(units.map(relativeOf)) };
  },

  "batches.update": ({ context, actor }, { number, new_number }) =>
    context.db.$transaction(async (transaction) => {
      const before = await findBatch(transaction, number);
      const { id } = await transaction.batch
        .update({ where: { id: before.id }, data: { number: new_number, key: keyOf(new_number) } })
        .catch(ifTaken("A batch with number", new_number));
      await audit(
        transaction,
        actor,
        "batch.updated",
        { id, name: before.number },
        changesOf(before, { number: new_number }),
      );
      return { id };
    }),

  "batches.delete": ({ context, actor }, { number }) =>
    context.db.$transaction(async (transaction) => {
      await lockAssemblies(transaction);
      const { id, number: name } = await findBatch(transaction, number);
      await transaction.batch.delete({ where: { id } });
      await audit(transaction, actor, "batch.deleted", { id, name });
      return { id: [id], ids: [id] };
    }),
} satisfies Handlers;
