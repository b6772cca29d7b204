import { JiglineError } from "../../core/errors/error.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import { requireLink } from "../accounts/station-limits.ts";
import type { Handlers } from "../api/handler.ts";
import { found, ifTaken } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { keyOf } from "../database/conditions.ts";
import { CREATION, NAMED, wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { findProcedure } from "./handlers.ts";

async function findVersion(db: Transaction, actor: Actor, procedure_id: string, tag: string) {
  await findProcedure(db, actor, procedure_id);
  const version = await db.procedureVersion.findFirst({
    where: { procedure_id, key: keyOf(tag) },
    select: { id: true, tag: true, procedure: NAMED, ...CREATION },
  });
  return found(version, "Procedure version", tag);
}

export const versionHandlers = {
  "versions.create": ({ context, actor }, { procedure_id, tag }) =>
    context.db.$transaction(async (transaction) => {
      await requireLink(transaction, actor, procedure_id);
      await findProcedure(transaction, actor, procedure_id);
      const data = { procedure_id, tag, key: keyOf(tag), ...createdBy(actor) };
      const { id } = await transaction.procedureVersion.create({ data }).catch(ifTaken("Procedure version", tag));
      await audit(transaction, actor, "version.created", { id, name: tag }, { procedure_id });
      return { id };
    }),

  async "versions.get"({ context: { db }, actor }, { procedure_id, tag }) {
    const version = await findVersion(db, actor, procedure_id, tag);
    return { ...wired(version), run_count: await db.run.count({ where: { procedure_id, version_id: version.id } }) };
  },

  "versions.delete": ({ context, actor }, { procedure_id, tag }) =>
    context.db.$transaction(async (transaction) => {
      const { id } = await findVersion(transaction, actor, procedure_id, tag);
      const runs = await transaction.run.count({ where: { procedure_id, version_id: id } });
      if (runs > 0)
        throw new JiglineError("conflict", `Cannot delete procedure version "${tag}": ${runs} runs name it.`);
      await transaction.procedureVersion.delete({ where: { id } });
      await audit(transaction, actor, "version.deleted", { id, name: tag }, { procedure_id });
      return { id };
    }),
} satisfies Handlers;
