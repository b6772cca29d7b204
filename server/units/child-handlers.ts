import type { Call, Handlers } from "../api/handler.ts";
import { invalid } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { select } from "../database/sql.ts";
import { lineageOf, lockAssemblies } from "./assembly.ts";
import { findUnit, findUnitToChange } from "./find-unit.ts";
import { latestRuns, RELATIVE, relativeOf } from "./read-units.ts";

const DESCENDANTS = `
  WITH RECURSIVE down AS (
    SELECT id, key, 1 AS depth FROM units WHERE parent_id = $1
    UNION ALL SELECT u.id, u.key, depth + 1 FROM units u JOIN down ON u.parent_id = down.id)
  SELECT id FROM down ORDER BY depth, key`;

export function addChildren(
  { context, actor }: Call,
  serialNumber: string,
  childSerials: string[],
): Promise<{ id: string; childIds: string[] }> {
  return context.db.$transaction(async (transaction) => {
    await lockAssemblies(transaction);
    const { id, serial_number: name } = await findUnitToChange(transaction, actor, serialNumber, "Parent unit");
    const lineage = await lineageOf(transaction, id);
    const childIds = [];
    for (const serial of childSerials) {
      const child = await findUnit(transaction, serial, "Child unit");
      if (lineage.includes(child.id)) {
        const why = child.id === id ? "a unit cannot hold itself" : `"${name}" is already inside it`;
        throw invalid("child_serial_number", `Unit "${child.serial_number}" would make a cycle: ${why}.`);
      }
      await transaction.unit.update({ where: { id: child.id }, data: { parent_id: id } });
      await audit(
        transaction,
        actor,
        "unit.child_added",
        { id, name },
        { child: child.serial_number, former_parent_id: child.parent_id },
      );
      childIds.push(child.id);
    }
    return { id, childIds };
  });
}

export const childHandlers = {
  async "units.add_child"(call, { serial_number, child_serial_number }) {
    const { childIds } = await addChildren(call, serial_number, [child_serial_number]);
    return { id: childIds[0] as string };
  },

  "units.remove_child": ({ context, actor }, { serial_number, child_serial_number }) =>
    context.db.$transaction(async (transaction) => {
      await lockAssemblies(transaction);
      const { id, serial_number: name } = await findUnitToChange(transaction, actor, serial_number, "Parent unit");
      const child = await findUnit(transaction, child_serial_number, "Child unit");
      if (child.parent_id !== id) {
        throw invalid("child_serial_number", `Unit "${child.serial_number}" is not a child of "${name}".`);
      }
      await transaction.unit.update({ where: { id: child.id }, data: { parent_id: null } });
      await audit(transaction, actor, "unit.child_removed", { id, name }, { child: child.serial_number });
      return { id: child.id };
    }),

  async "units.get_tree"({ context, actor }, { serial_number }) {
    const { db, pool } = context;
    const { id } = await findUnit(db, serial_number);
    const above = (await lineageOf(pool, id)).slice(1);
    const below = (await select<{ id: string }>(pool, DESCENDANTS, [id])).map((unit) => unit.id);
    const ids = [...above, ...below];
    const [units, lastRuns, fittings] = await Promise.all([
      db.unit.findMany({ where: { id: { in: ids } }, select: { ...RELATIVE, parent_id: true, sample: true } }),
      latestRuns(context, actor, ids),
      db.run.findMany({
        where: { sub_units: { some: { unit_id: id } } },
        select: { id: true, started_at: true, unit: { select: { serial_number: true } } },
        orderBy: { started_at: "desc" },
      }),
    ]);
    const nodes = new Map(
      units.map((unit) => [unit.id, { ...relativeOf(unit), last_outcome: lastRuns.get(unit.id)?.outcome ?? null }]),
    );
    return {
      ancestors: above.flatMap((each) => nodes.get(each) ?? []),
      descendants: below.flatMap((each) => nodes.get(each) ?? []),
      fitted_in: fittings.map((run) => ({ run_id: run.id, started_at: run.started_at.toISOString(), ...run.unit })),
    };
  },
} satisfies Handlers;
