import { JiglineError } from "../../core/errors/error.ts";
import type { Actor } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { Rollout } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { findStation } from "../stations/find-station.ts";
import { linkProcedure } from "../stations/links.ts";
import { lockDeployment, requireReady, subjectOf } from "./find-deployment.ts";
import { changingPins } from "./move-stations.ts";
import { LINKS, pinnedStationOf } from "./outputs.ts";
import { pinStations, rollOut } from "./production.ts";
import { productionCopy } from "./promote.ts";
import { figuresOf } from "./rollout-figures.ts";
import { returnsOf } from "./rollout-returns.ts";

async function findRollout(db: Transaction, id: string): Promise<Rollout> {
  return found(await db.rollout.findUnique({ where: { id } }), "Rollout", id);
}

async function lockStaged(transaction: Transaction, actor: Actor, id: string) {
  const { deployment_id } = await findRollout(transaction, id);
  const deployment = requireReady(await lockDeployment(transaction, actor, deployment_id));
  const rollout = await findRollout(transaction, id);
  if (rollout.state !== "staged") throw new JiglineError("conflict", `The rollout has been ${rollout.state} already.`);
  return { rollout, deployment };
}

function outputOf({ stations: _, ...rollout }: Rollout) {
  return wired(rollout);
}

export const rolloutHandlers = {
  "rollouts.create": ({ context, actor }, { deployment_id, station_ids }) =>
    changingPins(context, async (transaction) => {
      const deployment = requireReady(await lockDeployment(transaction, actor, deployment_id));
      const { procedure_id } = deployment;
      if (await transaction.rollout.findFirst({ where: { procedure_id, state: "staged" } })) {
        throw new JiglineError("conflict", "The procedure has a staged rollout already.", {
          suggestion: "Advance or abort it first.",
        });
      }
      for (const id of station_ids) {
        await linkProcedure(transaction, actor, await findStation(transaction, actor, id), procedure_id);
      }
      const links = await transaction.stationProcedure.findMany({
        where: { procedure_id, station_id: { in: station_ids } },
      });
      const stations = Object.fromEntries(links.map((link) => [link.station_id, link.deployment_id]));
      const { id } = await transaction.rollout.create({ data: { procedure_id, deployment_id, stations } });
      await pinStations(transaction, deployment, { stationIds: station_ids });
      await audit(transaction, actor, "rollout.staged", subjectOf(deployment), { station_ids });
      return { id };
    }),

  async "rollouts.list"({ context }, { procedure_id, ...paging }) {
    const orderBy = [{ created_at: "desc" } as const, { id: "desc" } as const];
    const rows = await context.db.rollout.findMany({ where: { procedure_id }, orderBy, ...pageWindow(paging) });
    return pageFrom(rows.map(outputOf), paging);
  },

  async "rollouts.get"({ context: { db, pool } }, { id }) {
    const rollout = await findRollout(db, id);
    const firstIds = Object.keys(returnsOf(rollout));
    const [figures, links] = await Promise.all([
      figuresOf(pool, rollout, firstIds),
      db.stationProcedure.findMany({ where: { procedure_id: rollout.procedure_id }, ...LINKS }),
    ]);
    const stations = links.map((link) => ({ ...pinnedStationOf(link), deployment_id: link.deployment_id }));
    return {
      ...outputOf(rollout),
      first: { figures: figures.first, stations: stations.filter((station) => firstIds.includes(station.id)) },
      rest: { figures: figures.rest, stations: stations.filter((station) => !firstIds.includes(station.id)) },
    };
  },

  "rollouts.advance": (call, { id }) =>
    changingPins(call.context, async (transaction) => {
      const { deployment: staged } = await lockStaged(transaction, call.actor, id);
      const deployment = staged.environment === "production" ? staged : await productionCopy(transaction, call, staged);
      const moved = await rollOut(transaction, deployment);
      await audit(transaction, call.actor, "rollout.advanced", subjectOf(deployment), { stations: moved });
      return { id, deployment_id: deployment.id };
    }),

  "rollouts.abort": ({ context, actor }, { id }) =>
    changingPins(context, async (transaction) => {
      const { rollout, deployment } = await lockStaged(transaction, actor, id);
      for (const [station_id, deployment_id] of Object.entries(returnsOf(rollout))) {
        // A station that someone has pinned to something else since then stays there.
        await transaction.stationProcedure.updateMany({
          where: { station_id, deployment_id: deployment.id },
          data: { deployment_id, pinned_at: deployment_id ? new Date() : null, release_error: null },
        });
      }
      await transaction.rollout.update({ where: { id }, data: { state: "aborted", ended_at: new Date() } });
      await audit(transaction, actor, "rollout.aborted", subjectOf(deployment));
      return { id };
    }),
} satisfies Handlers;
