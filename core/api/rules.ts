export const ROLES = ["admin", "engineer", "viewer", "operator"] as const;
export type Role = (typeof ROLES)[number];

export const CALLERS = [...ROLES, "station", "anonymous"] as const;
export type Caller = (typeof CALLERS)[number];

/** Who may call an operation, join a socket namespace or send a socket event. */
export type Rule = readonly Caller[];

export const ADMINS: Rule = ["admin"];
/** May change things. */
export const ENGINEERS: Rule = ["admin", "engineer"];
/** May start units and answer prompts from afar. A viewer only watches. */
export const DRIVERS: Rule = ["admin", "engineer", "operator"];
/** May read records. Operators may not: they have the operator screen and their own account. */
export const READERS: Rule = ["admin", "engineer", "viewer"];
export const PEOPLE: Rule = ROLES;
export const STATIONS: Rule = ["station"];
/** Needs no credential. The handler checks a password, token or signature of its own, or gives away nothing. */
export const ANYONE: Rule = CALLERS;

/** The handler must keep a station to itself and to its linked procedures. */
export function orStations(rule: Rule): Rule {
  return [...rule, "station"];
}
