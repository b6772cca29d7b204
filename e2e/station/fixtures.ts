import { onTestFinished } from "vitest";
import { type Agent, type AgentOptions, startAgent } from "../../station-agent/agent/agent.ts";
import { folderSource } from "../../station-agent/agent/folder-source.ts";
import { scratchFolder } from "../support/scratch.ts";
import type { TestServer } from "../support/server.ts";
import { eventually, TestScreen } from "../support/station.ts";
import { questionProcedure } from "./question-procedure.ts";

export interface TestStation extends Agent {
  screen: TestScreen;
  dataFolder: string;
  /** Runs a unit of `questionProcedure` to its outcome. */
  test(serial: string, good?: "yes" | "no"): Promise<string>;
}

export type StationOptions = Partial<AgentOptions> & { folders?: string[] };

/** An agent in this process with a screen on it. Both close with the test. */
export async function openStation(options: StationOptions = {}): Promise<TestStation> {
  const { folders = [scratchFolder(questionProcedure())], dataFolder = scratchFolder() } = options;
  const agent = await startAgent({ port: 0, say() {}, sources: folders.map(folderSource), ...options, dataFolder });
  onTestFinished(agent.close);
  const screen = await TestScreen.open(agent.url);
  onTestFinished(() => screen.close());
  async function test(serial: string, good = "yes"): Promise<string> {
    const refusal = await screen.scan(serial);
    if (refusal !== "ok") return refusal;
    await screen.answer(serial, { good });
    return screen.outcomeOf(serial);
  }
  return { ...agent, screen, dataFolder, test };
}

/** A new procedure of this name, a station linked to it, and that station's agent, connected. */
export async function enrolStation({ client, url }: TestServer, name: string, options: StationOptions = {}) {
  const { id: procedureId } = await client.procedures.create({ name });
  const { id } = await client.stations.create({ name: `Station for ${name}`, procedure_id: procedureId });
  const { token } = await client.stations.create_token({ id });
  const { folders = [scratchFolder(questionProcedure(name))] } = options;
  const station = await openStation({ server: url, token, ...options, folders });
  await eventually(() => station.screen.state.view.name === `Station for ${name}`);
  return { ...station, id, procedureId, token, folders };
}
