import { randomBytes } from "node:crypto";
import { repositoryDetail } from "../../../core/api/repositories.ts";
import type { Call, Handlers } from "../../api/handler.ts";
import { audit, changesOf } from "../../audit/audit.ts";
import type { Procedure } from "../../database/generated/client.ts";
import { findProcedure } from "../../procedures/handlers.ts";
import { transportOf } from "./address.ts";
import { credentialToStore, readCredential } from "./credential.ts";
import { receivePush } from "./push-webhook.ts";
import { noRepository } from "./remote.ts";
import { branchesOf, schedulePoll, syncRepository } from "./sync.ts";

const webhookUrl = ({ origin }: Call, id: string): string => `${origin}/api/v2/procedures/${id}/repository/push`;

function sealed({ context }: Call, { repository_url }: Procedure, credential: string | null | undefined) {
  if (!credential) return credential;
  if (!repository_url) throw noRepository();
  return context.secrets.encrypt(credentialToStore(credential, transportOf(repository_url)));
}

async function setWebhook({ context, actor }: Call, id: string, webhook?: { provider: string; secret: string }) {
  await context.db.$transaction(async (transaction) => {
    const procedure = await findProcedure(transaction, actor, id);
    const push_provider = webhook?.provider ?? null;
    const push_secret = webhook ? context.secrets.encrypt(webhook.secret) : null;
    await transaction.procedure.update({ where: { id }, data: { push_provider, push_secret } });
    await audit(transaction, actor, `procedure.webhook_${webhook ? "created" : "deleted"}`, procedure);
  });
}

export const repositoryHandlers = {
  async "repositories.get"(call, { id }) {
    const { db, secrets } = call.context;
    const procedure = await findProcedure(db, call.actor, id);
    const production = await db.production.findUnique({ where: { procedure_id: id } });
    const stored = procedure.repository_credential;
    return repositoryDetail.parse({
      ...procedure,
      credential: stored && readCredential(secrets.decrypt(stored)).kind,
      webhook_provider: procedure.push_provider,
      webhook_url: webhookUrl(call, id),
      synced_at: procedure.synced_at?.toISOString() ?? null,
      production_deployment_id: production?.deployment_id ?? null,
    });
  },

  async "repositories.update"(call, { id, credential, ...settings }) {
    await call.context.db.$transaction(async (transaction) => {
      const before = await findProcedure(transaction, call.actor, id);
      const repository_credential = sealed(call, before, credential);
      const after = await transaction.procedure.update({ where: { id }, data: { ...settings, repository_credential } });
      if (after.poll_seconds) await schedulePoll(transaction, id);
      const change = credential === undefined ? {} : { credential: credential ? "replaced" : "removed" };
      await audit(transaction, call.actor, "procedure.updated", before, changesOf(before, { ...settings, ...change }));
    });
    return { id };
  },

  async "repositories.branches"({ context, actor }, { id }) {
    const branches = await branchesOf(context, await findProcedure(context.db, actor, id));
    return { data: [...branches].map(([name, sha]) => ({ name, sha })) };
  },

  async "repositories.sync"({ context, actor }, { id }) {
    const procedure = await findProcedure(context.db, actor, id);
    if (!procedure.repository_url) throw noRepository();
    return { deployment_ids: await syncRepository(context, procedure) };
  },

  async "repositories.create_webhook"(call, { id, provider, secret = randomBytes(32).toString("hex") }) {
    await setWebhook(call, id, { provider, secret });
    return { url: webhookUrl(call, id), secret };
  },

  async "repositories.delete_webhook"(call, { id }) {
    await setWebhook(call, id);
    return { id };
  },

  "repositories.push": receivePush,
} satisfies Handlers;
