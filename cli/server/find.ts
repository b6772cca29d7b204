import type { Client } from "../../core/api/client.ts";
import { id as idSchema } from "../../core/api/fields.ts";
import { JiglineError } from "../../core/errors/error.ts";

type Search = (query: { search_query?: string; limit: number }) => Promise<{ data: { id: string; name: string }[] }>;

const NAMES_SUGGESTED = 20;

async function findId(kind: string, nameOrId: string, search: Search): Promise<string> {
  if (idSchema.safeParse(nameOrId).success) return nameOrId;
  const { data } = await search({ search_query: nameOrId, limit: 500 });
  const [found, ...namesakes] = data.filter(({ name }) => name.toLowerCase() === nameOrId.trim().toLowerCase());
  if (found && namesakes.length === 0) return found.id;
  if (found) {
    const constraint = `one of ${[found, ...namesakes].map(({ id }) => id).join(", ")}`;
    throw new JiglineError("conflict", `More than one ${kind} is named ${nameOrId}.`, {
      argument: kind,
      constraint,
      suggestion: `Give its id: ${constraint}.`,
    });
  }
  const near = data.length > 0 ? data : (await search({ limit: NAMES_SUGGESTED })).data;
  const names = near.slice(0, NAMES_SUGGESTED).map(({ name }) => `"${name}"`);
  throw new JiglineError("not_found", `The ${kind} "${nameOrId}" was not found.`, {
    argument: kind,
    constraint: `the name or id of a ${kind}`,
    suggestion: names.length > 0 ? `The server has ${names.join(", ")}.` : `The server has no ${kind} yet.`,
  });
}

export function findProcedureId(client: Client, nameOrId: string): Promise<string> {
  return findId("procedure", nameOrId, client.procedures.list);
}

export function findStationId(client: Client, nameOrId: string): Promise<string> {
  return findId("station", nameOrId, client.stations.list);
}
