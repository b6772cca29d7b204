import { randomUUID } from "node:crypto";
import { signedStatement } from "../../procedure/artifact/verify.ts";
import { createdBy } from "../accounts/actor.ts";
import type { Call } from "../api/handler.ts";
import { audit } from "../audit/audit.ts";
import { select, type Transaction } from "../database/sql.ts";
import { publish } from "../events/publish.ts";
import { findDeployment, type ReadyDeployment, requireReady, subjectOf } from "./find-deployment.ts";

const COPIED =
  "procedure_id, ref, branch, commit_sha, commit_message, commit_author, committed_at, artifact_sha256, manifest";

const COPY = `
  WITH copy AS (
    INSERT INTO deployments (id, signature, created_by_user_id, promoted_from_id, environment, trigger, status,
                             started_at, ended_at, ${COPIED})
    SELECT $2::uuid, $3, $4::uuid, id, 'production', 'manual', 'ready', now(), now(), ${COPIED}
    FROM deployments WHERE id = $1::uuid RETURNING id)
  INSERT INTO build_logs (deployment_id, seq, level, message) SELECT id, 1, 'INFO', $5 FROM copy RETURNING seq`;

/** An environment never changes, so a promotion is a new deployment of the same bytes. Nothing is built again. */
export async function productionCopy(transaction: Transaction, { context, actor }: Call, from: ReadyDeployment) {
  const id = randomUUID();
  const { procedure_id, artifact_sha256 } = from;
  const environment = "production";
  const signature = context.signingKey.sign(signedStatement(procedure_id, { id, environment, artifact_sha256 }));
  const note = `Promoted from deployment ${from.id}, with the same artifact.`;
  await select(transaction, COPY, [from.id, id, signature, createdBy(actor).created_by_user_id, note]);
  await publish(transaction, "deployment.ready", { id, procedure_id, environment, commit_sha: from.commit_sha });
  const copy = requireReady(await findDeployment(transaction, actor, id));
  await audit(transaction, actor, "deployment.promoted", subjectOf(copy), { from: from.id });
  return copy;
}
