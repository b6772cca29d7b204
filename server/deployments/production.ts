/** Which deployment a procedure's stations are pinned to. Every change to that is made under `lockProduction`. */
import type { Deployment } from "../database/generated/client.ts";
import { lock, select, type Transaction } from "../database/sql.ts";

type Released = Pick<Deployment, "id" | "seq" | "procedure_id" | "artifact_sha256">;

const PIN_LINKED = `
  UPDATE station_procedures l SET deployment_id = $2::uuid, pinned_at = now(), release_error = NULL
  WHERE procedure_id = $1::uuid AND deployment_id IS DISTINCT FROM $2::uuid
    AND ($3::uuid[] IS NULL OR station_id = ANY($3::uuid[]))
    AND NOT EXISTS (SELECT FROM deployments d WHERE d.id = l.deployment_id AND d.seq > $4::int)
  RETURNING station_id`;

export function lockProduction(transaction: Transaction, procedureId: string): Promise<void> {
  return lock(transaction, `production ${procedureId}`);
}

interface PinOptions {
  /** Default: every linked station. */
  stationIds?: string[];
  /** Leaves the stations that are on a later deployment. */
  onlyForward?: boolean;
}

/** Resolves to the number of stations that moved. Call `stationsChanged` after the commit. */
export async function pinStations(transaction: Transaction, deployment: Released, options: PinOptions = {}) {
  const { id, procedure_id, seq } = deployment;
  const values = [procedure_id, id, options.stationIds ?? null, options.onlyForward ? seq : null];
  return (await select(transaction, PIN_LINKED, values)).length;
}

async function endRollout(transaction: Transaction, { procedure_id, artifact_sha256 }: Released): Promise<void> {
  const staged = { procedure_id, state: "staged" } as const;
  const ended_at = new Date();
  const sameArtifact = { ...staged, deployment: { artifact_sha256 } };
  await transaction.rollout.updateMany({ where: sameArtifact, data: { state: "advanced", ended_at } });
  await transaction.rollout.updateMany({ where: staged, data: { state: "aborted", ended_at } });
}

/** Makes it production, on every linked station. That ends a staged rollout. */
export async function rollOut(
  transaction: Transaction,
  deployment: Released,
  { onlyForward = false, settledSeq = deployment.seq } = {},
): Promise<number> {
  const { id: deployment_id, procedure_id } = deployment;
  const before = await transaction.production.findUnique({ where: { procedure_id } });
  const data = { deployment_id, settled_seq: Math.max(settledSeq, before?.settled_seq ?? 0) };
  await transaction.production.upsert({ where: { procedure_id }, create: { procedure_id, ...data }, update: data });
  await endRollout(transaction, deployment);
  return pinStations(transaction, deployment, { onlyForward });
}

/** Rolls out a production build that has just become ready, if it may be. Resolves to a line for its log. */
export async function autoPush(transaction: Transaction, deployment: Released): Promise<string> {
  const { auto_push, production, rollouts } = await transaction.procedure.findUniqueOrThrow({
    where: { id: deployment.procedure_id },
    include: { production: true, rollouts: { where: { state: "staged" } } },
  });
  if (!auto_push) return "Not rolled out, because auto-push is off.";
  if (rollouts.length > 0) return "Not rolled out, because a staged rollout is under way.";
  if (deployment.seq <= (production?.settled_seq ?? 0)) return "Not rolled out, because production has moved on.";
  const moved = await rollOut(transaction, deployment, { onlyForward: true });
  return `Rolled out to ${moved} ${moved === 1 ? "station" : "stations"}.`;
}

/** The columns of a new link. With auto-push off, a person chooses what each station runs. */
export async function startingPin(transaction: Transaction, procedure_id: string) {
  await lockProduction(transaction, procedure_id);
  const production = await transaction.production.findFirst({
    where: { procedure_id, procedure: { auto_push: true } },
  });
  return production?.deployment_id ? { deployment_id: production.deployment_id, pinned_at: new Date() } : {};
}
