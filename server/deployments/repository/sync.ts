/**
 * A webhook and a poll both only say that it is time to look. What is built is whatever the branch is on now, so a
 * delivery that is repeated, late or out of order cannot bring an older commit back.
 */
import { z } from "zod";
import { matchesBranch } from "../../../core/deployments/names.ts";
import { isJiglineError } from "../../../core/errors/error.ts";
import { SYSTEM } from "../../accounts/actor.ts";
import type { ServerContext } from "../../context.ts";
import type { Procedure } from "../../database/generated/client.ts";
import { type Connection, select } from "../../database/sql.ts";
import { storableText } from "../../database/storable.ts";
import { defineJob, enqueue } from "../../jobs/job.ts";
import { announceChange } from "../../sockets/changes.ts";
import { lockProduction } from "../production.ts";
import { queueDeployment } from "../queue.ts";
import { noteBranches } from "./branch-heads.ts";
import { briefly, listBranches } from "./refs.ts";
import { remoteOf } from "./remote.ts";

const LOOK_SECONDS = 30;

export function isTracked({ production_branch, excluded_branches }: Procedure, branch: string): boolean {
  return branch === production_branch || !excluded_branches.some((pattern) => matchesBranch(pattern, branch));
}

export function branchesOf(context: ServerContext, procedure: Procedure): Promise<Map<string, string>> {
  return briefly(context, LOOK_SECONDS, (place) => listBranches(remoteOf(context, procedure), place));
}

async function lookAt(context: ServerContext, procedure: Procedure) {
  // The database's clock is the one that all servers share.
  const [clock] = await select<{ now: Date }>(context.pool, "SELECT now()");
  try {
    return { at: clock?.now ?? new Date(), branches: await branchesOf(context, procedure) };
  } catch (error) {
    if (!isJiglineError(error)) throw error;
    const data = { sync_error: storableText(error.message) };
    await context.db.procedure.updateMany({ where: { id: procedure.id }, data });
    announceChange(context, "deployments");
    throw error;
  }
}

/** Builds the tracked branches that have moved: the one named, or all. Resolves to the new deployments' ids. */
export async function syncRepository(context: ServerContext, before: Procedure, only?: string): Promise<string[]> {
  const { id } = before;
  const { at, branches } = await lookAt(context, before);
  const created = await context.db.$transaction(async (transaction) => {
    await lockProduction(transaction, id);
    const procedure = await transaction.procedure.findUnique({ where: { id }, include: { branches: true } });
    if (!procedure || procedure.repository_url !== before.repository_url) return [];
    const asked = only ? [only] : [...branches.keys(), ...procedure.branches.map(({ branch }) => branch)];
    const moved = await noteBranches(transaction, id, {
      at,
      heads: new Map(asked.map((it) => [it, branches.get(it)])),
    });
    await transaction.procedure.update({ where: { id }, data: { sync_error: null, synced_at: only ? undefined : at } });
    // The first look finds every old branch, and those were not just pushed.
    const isFirstLook = !only && !procedure.synced_at;
    const ids: string[] = [];
    for (const { branch, sha } of moved) {
      const environment = branch === procedure.production_branch ? "production" : "preview";
      if (!isTracked(procedure, branch) || (isFirstLook && environment === "preview")) continue;
      const source = { ref: branch, branch, commit_sha: sha };
      ids.push(await queueDeployment(transaction, SYSTEM, procedure, { ...source, environment, trigger: "auto" }));
    }
    return ids;
  });
  if (created.length > 0 || before.sync_error) announceChange(context, "deployments");
  return created;
}

export const followPush = defineJob({
  name: "follow_push",
  payload: z.object({ id: z.guid(), branch: z.string() }),
  async run(context, { id, branch }) {
    const procedure = await context.db.procedure.findUnique({ where: { id } });
    if (procedure?.repository_url) await syncRepository(context, procedure, branch);
  },
});

const POLL_JOB = { name: "poll_repository", payload: z.object({ id: z.guid() }) };
export const POLL_KEY_PREFIX = "poll ";

export function schedulePoll(connection: Connection, id: string, afterSeconds = 0): Promise<void> {
  const runAt = afterSeconds > 0 ? new Date(Date.now() + afterSeconds * 1000) : undefined;
  return enqueue(connection, POLL_JOB, { id }, { key: POLL_KEY_PREFIX + id, runAt });
}

export const pollRepository = defineJob({
  ...POLL_JOB,
  async run(context, { id }) {
    const procedure = await context.db.procedure.findUnique({ where: { id } });
    if (!procedure?.poll_seconds) return;
    await syncRepository(context, procedure).catch((error: unknown) => {
      // It is shown on the procedure's page, and the next poll is the retry.
      if (!isJiglineError(error)) throw error;
    });
    await schedulePoll(context.pool, id, procedure.poll_seconds);
  },
});
