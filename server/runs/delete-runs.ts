import type { Actor } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import { select, type Transaction } from "../database/sql.ts";
import { lockAssemblies } from "../units/assembly.ts";
import { dropRollupsOf } from "./rollups.ts";

const AT_A_TIME = 1000;

type Owner = "id" | "unit_id" | "procedure_id" | "revision_id";

interface Doomed {
  id: string;
  seq: number;
  unit_id: string;
  serial_number: string;
  outcome: string;
  started_at: Date;
  procedure_id: string;
}

const REDATE_UNITS = `
  UPDATE units u SET last_run_at = (SELECT max(started_at) FROM runs WHERE unit_id = u.id) WHERE id = ANY($1::uuid[])`;

/** The one way to delete runs, so that their rollups go too and each run leaves an audit entry. Returns their ids. */
export async function deleteRuns(
  transaction: Transaction,
  actor: Actor,
  column: Owner,
  ids: string[],
): Promise<string[]> {
  await lockAssemblies(transaction);
  const runs = await select<Doomed>(
    transaction,
    `SELECT r.id, r.seq, r.unit_id, u.serial_number, r.outcome::text, r.started_at, r.procedure_id
     FROM runs r JOIN units u ON u.id = r.unit_id WHERE r.${column} = ANY($1::uuid[]) FOR NO KEY UPDATE OF u`,
    [ids],
  );
  for (let start = 0; start < runs.length; start += AT_A_TIME) {
    const some = runs.slice(start, start + AT_A_TIME);
    const seqs = some.map((run) => run.seq);
    await dropRollupsOf(transaction, seqs);
    await transaction.run.deleteMany({ where: { seq: { in: seqs } } });
    await select(transaction, REDATE_UNITS, [some.map((run) => run.unit_id)]);
  }
  for (const { id, serial_number: name, outcome, started_at, procedure_id } of runs) {
    await audit(transaction, actor, "run.deleted", { id, name }, { outcome, started_at, procedure_id });
  }
  return runs.map((run) => run.id);
}
