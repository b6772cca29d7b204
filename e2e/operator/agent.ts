import type { Client } from "../../core/api/client.ts";
import type { ScreenState } from "../../core/live/screen.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { type RunningCommand, startJigline } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";
import { TestScreen } from "../support/station.ts";

export const GALLERY = packagePath("e2e/operator/procedures/gallery");

export interface AgentOptions {
  procedures: string[];
  /** station.yaml */
  settings?: object;
  args?: string[];
  /** Of an earlier agent, to start it again. */
  data?: string;
  port?: string;
}

export interface Agent {
  url: string;
  data: string;
  command: RunningCommand;
}

/** A real `jigline station`, serving local procedures. */
export async function startAgent({
  procedures,
  settings = {},
  args = [],
  port = "0",
  ...options
}: AgentOptions): Promise<Agent> {
  const data =
    options.data ?? scratchFolder({ "station/station.yaml": JSON.stringify({ name: "Bench 1", ...settings }) });
  const served = procedures.flatMap((folder) => ["--procedure", folder]);
  const command = startJigline(["station", "--data", data, "--port", port, ...served, ...args]);
  const [, url = ""] = await command.waitFor(/screen\D*(http:\/\/[\w.]+:\d+)/i);
  return { url, data, command };
}

/** Adds a procedure and its station to a server, and starts its agent. `url` is where the agent finds the server. */
export async function startEnrolled(
  { client, url }: { client: Client; url: string },
  procedure: string,
): Promise<Agent & { stationId: string }> {
  const { name } = (await loadProcedure(procedure)).procedure;
  const { id: procedure_id } = await client.procedures.create({ name });
  const { id } = await client.stations.create({ name: "Bench 1", procedure_id });
  const { token } = await client.stations.create_token({ id });
  return {
    ...(await startAgent({ procedures: [procedure], args: ["--server", url, "--token", token] })),
    stationId: id,
  };
}

/** What the agent itself holds, asked for as a second screen would. */
export async function stateOf({ url }: Pick<Agent, "url">): Promise<ScreenState> {
  const screen = await TestScreen.open(url);
  screen.close();
  return screen.state;
}

/** The first slot of the latest run, with all the answers that the engine accepted in it. */
export async function lastRun(agent: Pick<Agent, "url">) {
  const slot = Object.values((await stateOf(agent)).runs).at(-1)?.slots[0];
  const attempts = slot?.phases.flatMap((phase) => phase.attempts) ?? [];
  return { ...slot, answers: Object.assign({}, ...attempts.map(({ answers }) => answers)) as object };
}
