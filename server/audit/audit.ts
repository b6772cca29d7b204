import type { Actor } from "../accounts/actor.ts";
import type { Connection } from "../database/sql.ts";
import { execute, type Statement } from "../database/together.ts";

const INSERT = `
  INSERT INTO audit_entries (actor_kind, actor_id, actor_name, action, subject_id, subject_name, details)
  VALUES ($1, $2::uuid, $3, $4, $5, $6, $7::text::jsonb)`;

function nameOf(actor: Actor): string {
  if (actor.kind === "anonymous") return "anonymous";
  return actor.kind === "user" ? actor.email : actor.name;
}

/** `action` is such as `unit.updated`. Put no secret in `details`. */
type Entry = [actor: Actor, action: `${string}.${string}`, subject: { id?: string; name?: string }, details?: object];

export function auditStatement(...[actor, action, subject, details]: Entry): Statement {
  const who = [actor.kind, "id" in actor ? actor.id : null, nameOf(actor)];
  const what = [action, subject.id ?? null, subject.name ?? null, details ? JSON.stringify(details) : null];
  return { text: INSERT, values: [...who, ...what] };
}

/** Call it in the transaction that makes the change. */
export function audit(transaction: Connection, ...entry: Entry): Promise<void> {
  return execute(transaction, auditStatement(...entry));
}

/** The `details` of an update: the old and new value of each field that is given and differs. */
export function changesOf(before: object, after: object): Record<string, { from: unknown; to: unknown }> {
  const old = new Map(Object.entries(before));
  const changed = Object.entries(after).filter(
    ([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(old.get(key)),
  );
  return Object.fromEntries(changed.map(([key, to]) => [key, { from: old.get(key) ?? null, to }]));
}
