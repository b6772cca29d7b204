import type { Transaction } from "../../database/sql.ts";

export interface Look {
  /** When the question was put to the repository. */
  at: Date;
  /** The branches that were asked about. One that is gone has no SHA. */
  heads: Map<string, string | undefined>;
}

/** Stores a look at the repository, and returns the branches that have moved. Hold the procedure's lock. */
export async function noteBranches(transaction: Transaction, procedure_id: string, { at, heads }: Look) {
  const rows = await transaction.branchHead.findMany({ where: { procedure_id } });
  const known = new Map(rows.map((row) => [row.branch, row]));
  // Of two looks at once, the earlier may answer last, and must not move a branch back.
  const news = [...heads].filter(([branch]) => (known.get(branch)?.looked_at ?? at) <= at);
  const present = news.flatMap(([branch, sha]) => (sha ? { branch, sha } : []));
  await transaction.branchHead.deleteMany({ where: { procedure_id, branch: { in: news.map(([branch]) => branch) } } });
  await transaction.branchHead.createMany({ data: present.map((head) => ({ ...head, procedure_id, looked_at: at })) });
  return present.filter(({ branch, sha }) => known.get(branch)?.sha !== sha);
}

/** For when the procedure is given another repository. */
export async function forgetBranches(transaction: Transaction, id: string): Promise<void> {
  await transaction.branchHead.deleteMany({ where: { procedure_id: id } });
  await transaction.procedure.update({ where: { id }, data: { synced_at: null, sync_error: null } });
}
