import { JiglineError } from "../../core/errors/error.ts";
import type { Handlers } from "../api/handler.ts";
import { notFound } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import { NAMED } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { stationsChanged } from "../live/stations-changed.ts";
import { announceChange } from "../sockets/changes.ts";
import { findStation } from "../stations/find-station.ts";
import { linkProcedure } from "../stations/links.ts";
import { type FoundDeployment, lockDeployment, requireReady, subjectOf } from "./find-deployment.ts";
import { pinStations, rollOut } from "./production.ts";
import { productionCopy } from "./promote.ts";
import { returnsOf } from "./rollout-returns.ts";

const NAMES_SHOWN = 10;

/** A transaction that changes pins. Stations and pages hear of it as soon as it commits. */
export async function changingPins<Result>(
  context: ServerContext,
  work: (transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  const result = await context.db.$transaction(work);
  stationsChanged(context);
  announceChange(context, "deployments");
  return result;
}

function stationsOn(db: Transaction, deployment_id: string) {
  return db.station.findMany({
    where: { procedures: { some: { deployment_id } } },
    ...NAMED,
    orderBy: { name: "asc" },
  });
}

async function refuseIfInUse(transaction: Transaction, { id, procedure_id }: FoundDeployment): Promise<void> {
  const names = (await stationsOn(transaction, id)).map(({ name }) => name);
  if (names.length > 0) {
    const shown = names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? " and more" : "");
    throw new JiglineError("deployment_in_use", `Deployment ${id} is pinned to ${shown}.`, {
      suggestion: "Move those stations to another deployment first.",
    });
  }
  const rollout = await transaction.rollout.findFirst({ where: { procedure_id, state: "staged" } });
  if (rollout && Object.values(returnsOf(rollout)).includes(id)) {
    throw new JiglineError("deployment_in_use", `Aborting the staged rollout would return stations to ${id}.`, {
      suggestion: "Advance or abort the rollout first.",
    });
  }
}

export const moveHandlers = {
  "deployments.pin": ({ context, actor }, { id, deployment_id }) =>
    changingPins(context, async (transaction) => {
      const station = await findStation(transaction, actor, id);
      const deployment = requireReady(await lockDeployment(transaction, actor, deployment_id));
      await linkProcedure(transaction, actor, station, deployment.procedure_id);
      await pinStations(transaction, deployment, { stationIds: [id] });
      await audit(transaction, actor, "deployment.pinned", subjectOf(deployment), { station: station.name });
      return { id, deployment_id };
    }),

  "deployments.promote": (call, { id }) =>
    changingPins(call.context, async (transaction) => {
      const source = requireReady(await lockDeployment(transaction, call.actor, id));
      const promoted = await productionCopy(transaction, call, source);
      await rollOut(transaction, promoted);
      return { id: promoted.id, stations: await stationsOn(transaction, promoted.id) };
    }),

  "deployments.rollback": ({ context, actor }, { id, deployment_id }) =>
    changingPins(context, async (transaction) => {
      const target = await lockDeployment(transaction, actor, deployment_id);
      if (target.procedure_id !== id) throw notFound(`Deployment of procedure ${id}`, deployment_id);
      // A build that is under way now must not undo this, even once auto-push is on again.
      const { _max } = await transaction.deployment.aggregate({ where: { procedure_id: id }, _max: { seq: true } });
      const moved = await rollOut(transaction, requireReady(target), { settledSeq: _max.seq ?? target.seq });
      await transaction.procedure.update({ where: { id }, data: { auto_push: false } });
      await audit(transaction, actor, "deployment.rolled_back", subjectOf(target), { stations: moved });
      return { id: deployment_id, stations: await stationsOn(transaction, deployment_id) };
    }),

  async "deployments.delete"({ context, actor }, { id }) {
    await context.db.$transaction(async (transaction) => {
      const deployment = await lockDeployment(transaction, actor, id);
      await refuseIfInUse(transaction, deployment);
      await transaction.deployment.deleteMany({ where: { id } });
      await audit(transaction, actor, "deployment.deleted", subjectOf(deployment), { commit: deployment.commit_sha });
    });
    announceChange(context, "deployments");
    return { id };
  },
} satisfies Handlers;
