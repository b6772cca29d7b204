import { found } from "../api/refusals.ts";
import type { Webhook } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";

export async function findWebhook(db: Transaction, id: string): Promise<Webhook> {
  return found(await db.webhook.findUnique({ where: { id } }), "Webhook", id);
}

/** For the audit log, which is kept for good. The rest of an address is often a token. */
export function subjectOf({ id, url }: Pick<Webhook, "id" | "url">): { id: string; name: string } {
  return { id, name: new URL(url).host };
}
