import { z } from "zod";
import { type Actor, createdBy } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import type { Deployment } from "../database/generated/client.ts";
import type { Connection, Transaction } from "../database/sql.ts";
import { enqueue } from "../jobs/job.ts";

export const BUILD_JOB = { name: "build", payload: z.object({ id: z.guid() }) };
export const BUILD_KEY_PREFIX = "build ";

export function queueBuild(connection: Connection, id: string, runAt?: Date): Promise<void> {
  return enqueue(connection, BUILD_JOB, { id }, { key: BUILD_KEY_PREFIX + id, runAt });
}

type Source = Partial<Pick<Deployment, "ref" | "branch" | "commit_sha" | "source_sha256" | "source_entry">>;

/** Every way in ends here. */
export async function queueDeployment(
  transaction: Transaction,
  actor: Actor,
  procedure: { id: string; name: string },
  fields: Pick<Deployment, "environment" | "trigger"> & Source,
): Promise<string> {
  const { created_by_user_id } = createdBy(actor);
  const details = { ...fields, procedure_id: procedure.id };
  const { id } = await transaction.deployment.create({ data: { ...details, created_by_user_id } });
  await queueBuild(transaction, id);
  await audit(transaction, actor, "deployment.created", { id, name: procedure.name }, details);
  return id;
}
