import type { ErrorFields } from "../../../core/errors/error.ts";
import { signedStatement } from "../../../procedure/artifact/verify.ts";
import type { ServerContext } from "../../context.ts";
import type { Prisma } from "../../database/generated/client.ts";
import type { Transaction } from "../../database/sql.ts";
import { storable } from "../../database/storable.ts";
import { publish } from "../../events/publish.ts";
import { changingPins } from "../move-stations.ts";
import { autoPush, lockProduction } from "../production.ts";
import type { Built } from "./build-artifact.ts";
import { type BuildLog, problemText } from "./build-log.ts";
import type { Claimed } from "./obtain-source.ts";

type Ending = Omit<Prisma.DeploymentUncheckedUpdateManyInput, "status"> & { status: "ready" | "failed" };

/** False where the deployment has been deleted, or another server has taken its build over. */
async function end(transaction: Transaction, { id, procedure_id, build_claims }: Claimed, ending: Ending) {
  await lockProduction(transaction, procedure_id);
  const [ended] = await transaction.deployment.updateManyAndReturn({
    where: { id, build_claims, status: "building" },
    data: { ...ending, ended_at: new Date() },
    select: { id: true, procedure_id: true, environment: true, commit_sha: true, error: true },
  });
  if (ended) await publish(transaction, `deployment.${ending.status}`, { ...ended, error: ended.error ?? undefined });
  return ended !== undefined;
}

export async function markReady(context: ServerContext, deployment: Claimed, built: Built, log: BuildLog) {
  const ready = { ...deployment, artifact_sha256: built.sha256 };
  const signature = context.signingKey.sign(signedStatement(ready.procedure_id, ready));
  const manifest = storable(built.manifest) as Prisma.InputJsonObject;
  await log.stopStreaming();
  log.info(`Packed and signed ${built.manifest.files.length} files, ${built.size} bytes, SHA-256 ${built.sha256}`);
  await changingPins(context, async (transaction) => {
    const ending = { status: "ready", artifact_sha256: built.sha256, signature, manifest } as const;
    if (!(await end(transaction, deployment, ending))) return;
    if (ready.environment === "production") log.info(await autoPush(transaction, ready));
    await log.write(transaction);
  });
}

export async function markFailed(context: ServerContext, deployment: Claimed, error: ErrorFields, log: BuildLog) {
  await log.stopStreaming();
  log.error(error);
  await context.db.$transaction(async (transaction) => {
    const ending = { status: "failed", error: log.shown(problemText(error.problems?.[0] ?? error)) } as const;
    if (await end(transaction, deployment, ending)) await log.write(transaction);
  });
}
