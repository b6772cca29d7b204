import { dateOf, NIL_ID } from "../../core/api/fields.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import { linkedProcedures } from "../accounts/station-limits.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { literally } from "../database/conditions.ts";
import type { Procedure } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { NAMED, PERSON, wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { forgetBranches } from "../deployments/repository/branch-heads.ts";
import { deleteRuns } from "../runs/delete-runs.ts";
import { linkedRepositoryOf } from "./linked-repository.ts";
import { repositoryColumns } from "./repository-url.ts";

const RECENT_RUNS = 10;

/** TofuPilot's client refuses a list in which a procedure has no creator. */
const THE_SERVER = { id: NIL_ID, name: "Jigline", email: "" };

async function outputsOf(db: Transaction, rows: (Procedure & { created_by_user: typeof THE_SERVER | null })[]) {
  const where = { procedure_id: { in: rows.map(({ id }) => id) } };
  const counts = await db.run.groupBy({ by: ["procedure_id"], where, _count: true });
  return rows.map((row) => ({
    id: row.id,
    name: row.name,
    created_at: row.created_at.toISOString(),
    created_by_user: row.created_by_user ?? THE_SERVER,
    runs_count: counts.find((count) => count.procedure_id === row.id)?._count ?? 0,
    linkedRepository: linkedRepositoryOf(row.id, row.repository_url),
    repository_url: row.repository_url,
    productionBranch: row.production_branch,
    autoPushEnabled: row.auto_push,
    excludedBranchPatterns: row.excluded_branches,
    rootDirectory: row.root_directory,
    entryPoint: row.entry_point,
  }));
}

/** To a station, a procedure that it is not linked to does not exist. */
export async function findProcedure(db: Transaction, actor: Actor, id: string) {
  const where = { id, ...linkedProcedures(actor) };
  return found(await db.procedure.findFirst({ where, include: { created_by_user: PERSON } }), "Procedure", id);
}

export async function createProcedure(
  transaction: Transaction,
  actor: Actor,
  name: string,
  identifier?: string,
): Promise<string> {
  const procedure = await transaction.procedure.create({ data: { name, identifier, ...createdBy(actor) } });
  await audit(transaction, actor, "procedure.created", procedure);
  return procedure.id;
}

export const procedureHandlers = {
  async "procedures.create"({ context, actor }, { name }) {
    return { id: await context.db.$transaction((transaction) => createProcedure(transaction, actor, name)) };
  },

  async "procedures.list"({ context: { db }, actor }, { search_query, created_after, created_before, ...paging }) {
    const rows = await db.procedure.findMany({
      where: {
        ...linkedProcedures(actor),
        name: { contains: search_query && literally(search_query), mode: "insensitive" },
        created_at: { gte: created_after && dateOf(created_after), lte: created_before && dateOf(created_before) },
      },
      include: { created_by_user: PERSON },
      orderBy: [{ created_at: "desc" }, { id: "desc" }],
      ...pageWindow(paging),
    });
    return pageFrom(await outputsOf(db, rows), paging);
  },

  async "procedures.get"({ context: { db }, actor }, { id }) {
    const [procedure] = await outputsOf(db, [await findProcedure(db, actor, id)]);
    const where = { procedure_id: id };
    const [runs, stations, versions] = await Promise.all([
      db.run.findMany({
        where,
        select: { id: true, started_at: true, outcome: true, unit: { select: { serial_number: true } } },
        orderBy: { started_at: "desc" },
        take: RECENT_RUNS,
      }),
      db.station.findMany({
        where: { deleted_at: null, procedures: { some: where } },
        ...NAMED,
        orderBy: { name: "asc" },
      }),
      db.procedureVersion.findMany({ where, select: { id: true, tag: true }, orderBy: { created_at: "desc" } }),
    ]);
    return { ...found(procedure, "Procedure", id), recent_runs: wired(runs), stations, versions };
  },

  async "procedures.update"({ context, actor }, { id, ...input }) {
    await context.db.$transaction(async (transaction) => {
      const before = await findProcedure(transaction, actor, id);
      const { repository_credential, ...changes } = {
        name: input.name,
        production_branch: input.productionBranch,
        auto_push: input.autoPushEnabled,
        excluded_branches: input.excludedBranchPatterns,
        root_directory: input.rootDirectory,
        entry_point: input.entryPoint,
        ...repositoryColumns(context.secrets, input.repository_url, before.repository_url),
      };
      await transaction.procedure.update({ where: { id }, data: { ...changes, repository_credential } });
      if (changes.repository_url !== undefined) await forgetBranches(transaction, id);
      await audit(transaction, actor, "procedure.updated", before, changesOf(before, changes));
    });
    return { id };
  },

  async "procedures.delete"({ context, actor }, { id }) {
    await context.db.$transaction(async (transaction) => {
      const procedure = await findProcedure(transaction, actor, id);
      const runs = await deleteRuns(transaction, actor, "procedure_id", [id]);
      await transaction.stationProcedure.deleteMany({ where: { procedure_id: id } });
      await transaction.procedure.delete({ where: { id } });
      await audit(transaction, actor, "procedure.deleted", procedure, { runs: runs.length });
    });
    return { id };
  },
} satisfies Handlers;
