import { JiglineError } from "../../core/errors/error.ts";
import type { Actor } from "../accounts/actor.ts";
import { linkedProcedures } from "../accounts/station-limits.ts";
import { found } from "../api/refusals.ts";
import { NAMED } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { lockProduction } from "./production.ts";

/** To a station, the deployments of a procedure that it is not linked to do not exist. */
export async function findDeployment(db: Transaction, actor: Actor, id: string) {
  const where = { id, procedure: linkedProcedures(actor) };
  const row = await db.deployment.findFirst({ where, omit: { manifest: true }, include: { procedure: NAMED } });
  return found(row, "Deployment", id);
}

export type FoundDeployment = Awaited<ReturnType<typeof findDeployment>>;
export type ReadyDeployment = FoundDeployment & { artifact_sha256: string };

/** As it is once the procedure's lock is held. */
export async function lockDeployment(transaction: Transaction, actor: Actor, id: string): Promise<FoundDeployment> {
  await lockProduction(transaction, (await findDeployment(transaction, actor, id)).procedure_id);
  return findDeployment(transaction, actor, id);
}

export function requireReady(deployment: FoundDeployment): ReadyDeployment {
  const { id, status, artifact_sha256 } = deployment;
  if (status === "ready" && artifact_sha256) return { ...deployment, artifact_sha256 };
  const hasFailed = status === "failed";
  throw new JiglineError(
    "deployment_not_ready",
    `Deployment ${id} ${hasFailed ? "failed to build" : `is ${status}`}.`,
    {
      suggestion: hasFailed ? "Its build log says why." : "Wait until it is ready.",
    },
  );
}

/** What the audit log names a deployment by. */
export function subjectOf({ id, procedure }: FoundDeployment): { id: string; name: string } {
  return { id, name: procedure.name };
}
