/** Gives the demo's server its procedures and station. Each start adds only what is missing. */
import { LIMITS } from "../../core/api/limits.ts";
import { SYSTEM } from "../../server/accounts/actor.ts";
import { invoke } from "../../server/api/invoke.ts";
import type { ServerContext } from "../../server/context.ts";
import { stationFolder } from "../../station-agent/agent/station-folder.ts";
import { readCredential } from "../../station-agent/link/enrolment.ts";
import type { Example } from "./examples.ts";

const STATION_NAME = "Demo station";

/** The server's id for each example, in order. */
export async function ensureProcedures(context: ServerContext, examples: readonly Example[]): Promise<string[]> {
  const { data: existing } = await invoke(context, SYSTEM, "procedures.list", { limit: LIMITS.pageSize });
  const ids: string[] = [];
  for (const { name } of examples.map(({ procedure }) => procedure)) {
    const known = existing.find((procedure) => procedure.name === name);
    ids.push((known ?? (await invoke(context, SYSTEM, "procedures.create", { name }))).id);
  }
  return ids;
}

async function link(context: ServerContext, id: string, procedureIds: readonly string[]): Promise<string> {
  for (const procedure_id of procedureIds) await invoke(context, SYSTEM, "stations.link", { id, procedure_id });
  return id;
}

/** The id of the station of this name. */
export async function ensureLinkedStation(context: ServerContext, name: string, procedureIds: readonly string[]) {
  const { data: stations } = await invoke(context, SYSTEM, "stations.list", { search_query: name });
  const known = stations.find((station) => station.name === name);
  return link(context, (known ?? (await invoke(context, SYSTEM, "stations.create", { name }))).id, procedureIds);
}

/** Resolves to an enrolment token, unless the agent's credential from an earlier start still holds. */
export async function ensureStation(context: ServerContext, dataFolder: string, procedureIds: readonly string[]) {
  const credential = await readCredential(stationFolder(dataFolder));
  const { data: stations } = await invoke(context, SYSTEM, "stations.list", { limit: LIMITS.pageSize });
  const enrolled = stations.find(({ id }) => id === credential?.station_id);
  const id = await (enrolled
    ? link(context, enrolled.id, procedureIds)
    : ensureLinkedStation(context, STATION_NAME, procedureIds));
  if (enrolled && enrolled.state !== "revoked") return undefined;
  return (await invoke(context, SYSTEM, "stations.create_token", { id })).token;
}
