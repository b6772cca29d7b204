import { dateOf } from "../../core/api/fields.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import type { Actor } from "../accounts/actor.ts";
import { SYSTEM } from "../accounts/actor.ts";
import { createKey, revokeKeys } from "../accounts/keys.ts";
import { findToken, issueToken, useToken as spendToken } from "../accounts/tokens.ts";
import type { Handlers } from "../api/handler.ts";
import { audit } from "../audit/audit.ts";
import type { Station } from "../database/generated/client.ts";
import { lock, type Transaction } from "../database/sql.ts";
import { markOffline } from "../live/presence.ts";
import { announceChange } from "../sockets/changes.ts";
import { dropSockets } from "../sockets/drop.ts";
import { findStation } from "./find-station.ts";

/** Drop the station's sockets after the commit. */
export async function revokeAccess(transaction: Transaction, actor: Actor, id: string): Promise<void> {
  await lock(transaction, `station ${id}`);
  await transaction.oneTimeToken.deleteMany({ where: { station_id: id } });
  await revokeKeys(transaction, actor, { station_id: id });
  await transaction.station.update({ where: { id }, data: { revoked_at: new Date() } });
  await markOffline(transaction, id);
}

async function stationOfToken(transaction: Transaction, token: string): Promise<Station> {
  try {
    const { station_id } = await findToken(transaction, token, ["enrolment"]);
    // Against a revocation or a second enrolment in the same moment.
    await lock(transaction, `station ${station_id}`);
    await spendToken(transaction, token, ["enrolment"]);
    return await findStation(transaction, SYSTEM, station_id ?? "");
  } catch (error) {
    if (!isJiglineError(error, "link_invalid")) throw error;
    throw new JiglineError(error.code, "The enrolment token is unknown, has been used or is more than an hour old.", {
      argument: "token",
      suggestion: "Make a new one on the station's page in the dashboard.",
    });
  }
}

export const credentialHandlers = {
  "stations.create_token": ({ context, actor, origin }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      const { token, expires_at } = await issueToken(transaction, "enrolment", { station_id: id });
      await audit(transaction, actor, "station.token_created", station);
      return { token, expires_at, server_url: origin };
    }),

  "stations.enrol": async ({ context }, { token }) => {
    const { replaced, ...grant } = await context.db.$transaction(async (transaction) => {
      const { id, name } = await stationOfToken(transaction, token);
      const agent: Actor = { kind: "station", id, name };
      const replaced = await revokeKeys(transaction, agent, { station_id: id, is_agent: true });
      const { key } = await createKey(transaction, agent, { station_id: id, is_agent: true, name: `Agent of ${name}` });
      await transaction.station.update({ where: { id }, data: { enrolled_at: new Date(), revoked_at: null } });
      await audit(transaction, agent, "station.enrolled", { id, name });
      return { station_id: id, name, key, replaced };
    });
    dropSockets(context, replaced);
    announceChange(context, "stations");
    return { ...grant, signing_key: context.signingKey.publicKey };
  },

  "stations.create_key": ({ context, actor }, { id, name, expires_at }) =>
    context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      const expiry = expires_at ? dateOf(expires_at) : null;
      return createKey(transaction, actor, { station_id: id, name: name ?? station.name, expires_at: expiry });
    }),

  "stations.revoke": async ({ context, actor }, { id }) => {
    await context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      await revokeAccess(transaction, actor, id);
      await audit(transaction, actor, "station.revoked", station);
    });
    dropSockets(context, [id]);
    announceChange(context, "stations");
    return { id };
  },
} satisfies Handlers;
