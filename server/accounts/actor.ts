import type { Caller, Role, Rule } from "../../core/api/rules.ts";
import { JiglineError } from "../../core/errors/error.ts";

export interface Credential {
  kind: "session" | "key";
  id: string;
  expiresAt: Date | null;
}

export interface UserActor {
  kind: "user";
  id: string;
  name: string;
  email: string;
  role: Role;
  credential?: Credential;
}

export interface StationActor {
  kind: "station";
  id: string;
  name: string;
  credential?: Credential;
}

/** Who is doing something. `system` is the server's own jobs and commands run on its machine; it passes every rule. */
export type Actor = UserActor | StationActor | { kind: "system"; name: string } | { kind: "anonymous" };

export const SYSTEM: Actor = { kind: "system", name: "Jigline" };
export const ANONYMOUS: Actor = { kind: "anonymous" };

export function callerOf(actor: Actor): Caller {
  if (actor.kind === "user") return actor.role;
  return actor.kind === "system" ? "admin" : actor.kind;
}

/** `action` names what is asked for, such as an operation. */
export function authorise(actor: Actor, rule: Rule, action: string): void {
  const caller = callerOf(actor);
  if (actor.kind === "system" || rule.includes(caller)) return;
  if (caller === "anonymous") {
    throw new JiglineError("unauthenticated", "Unauthorized: sign in, or send an API key.", {
      suggestion: "Send the key in the header Authorization: Bearer KEY.",
    });
  }
  throw new JiglineError("forbidden", `Forbidden: ${caller}s cannot use ${action}.`, {
    suggestion: `Only these have permission: ${rule.join(", ")}.`,
  });
}

export function requireUser(actor: Actor): UserActor {
  if (actor.kind === "user") return actor;
  throw new JiglineError("forbidden", "Forbidden: only a person's account can do this.");
}

/** The two columns that say who made a row. */
export function createdBy(actor: Actor): { created_by_user_id: string | null; created_by_station_id: string | null } {
  return {
    created_by_user_id: actor.kind === "user" ? actor.id : null,
    created_by_station_id: actor.kind === "station" ? actor.id : null,
  };
}
