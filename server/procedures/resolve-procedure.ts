import { id as idSchema } from "../../core/api/fields.ts";
import { ENGINEERS } from "../../core/api/rules.ts";
import { type Actor, authorise } from "../accounts/actor.ts";
import { linkedProcedures, notLinked } from "../accounts/station-limits.ts";
import { invalid } from "../api/refusals.ts";
import type { ServerContext } from "../context.ts";
import { lock } from "../database/sql.ts";
import { createProcedure } from "./handlers.ts";

/** The id of the procedure that an older client names by id, short identifier or name. An unknown one is created. */
export async function resolveProcedure(
  { db }: ServerContext,
  actor: Actor,
  reference: { id?: string | null; name?: string | null },
): Promise<string> {
  const uuid = idSchema.safeParse(reference.id).data;
  if (uuid) return uuid;
  const identifier = reference.id ?? undefined;
  const name = reference.name ?? identifier;
  if (!name) throw invalid("procedure_id", "procedure_id or procedure_name is required.");
  return db.$transaction(async (transaction) => {
    const find = (where: object) =>
      transaction.procedure.findFirst({
        where: { ...where, ...linkedProcedures(actor) },
        orderBy: { created_at: "asc" },
      });
    await lock(transaction, `procedure ${identifier ?? name}`);
    const existing = identifier
      ? ((await find({ identifier })) ?? (await find({ name, identifier: null })))
      : await find({ name });
    if (existing) return existing.id;
    if (actor.kind === "station") throw notLinked(`"${name}"`);
    authorise(actor, ENGINEERS, "procedures.create");
    return createProcedure(transaction, actor, name, identifier);
  });
}
