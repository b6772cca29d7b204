import type { Actor } from "../accounts/actor.ts";
import { type Connection, selectPrepared } from "../database/sql.ts";

const INSERT = `
  INSERT INTO audit_entries (actor_kind, actor_id, actor_name, action, subject_id, subject_name, details)
  VALUES ($1, $2::uuid, $3, $4, $5, $6, $7::text::jsonb)`;

function nameOf(actor: Actor): string {
  if (actor.kind === "anonymous") return "anonymous";
  return actor.kind === "user" ? actor.email : actor.name;
}

/** Call it in the transaction that makes the change. `action` is such as `unit.updated`. Put no secret in `details`. */
export async function audit(
  transaction: Connection,
  actor: Actor,
  action: `${string}.${string}`,
  subject: { id?: string; name?: string },
  details?: object,
): Promise<void> {
  await selectPrepared(transaction, INSERT, [
    actor.kind,
    "id" in actor ? actor.id : null,
    nameOf(actor),
    action,
    subject.id ?? null,
    subject.name ?? null,
    details ? JSON.stringify(details) : null,
  ]);
}

/** The `details` of an update: the old and new value of each field that is given and differs. */
export function changesOf(before: object, after: object): Record<string, { from: unknown; to: unknown }> {
  const old = new Map(Object.entries(before));
  const changed = Object.entries(after).filter(
    ([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(old.get(key)),
  );
  return Object.fromEntries(changed.map(([key, to]) => [key, { from: old.get(key) ?? null, to }]));
}
