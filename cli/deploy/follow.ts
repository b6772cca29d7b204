import { setTimeout as sleep } from "node:timers/promises";
import type { BuildLogLine, DeploymentDetail } from "../../core/api/deployments.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { inert } from "../output/paint.ts";
import type { ServerIo } from "../server/server-command.ts";

const ASK_EVERY_MS = 250;
/** A station in mid-unit swaps when the unit ends, which is nothing to wait for. */
const WAIT_FOR_STATIONS_MS = 30_000;

export function logLineText({ created_at, level, message }: BuildLogLine): string {
  const time = new Date(created_at).toLocaleTimeString("sv");
  return inert(`${time}  ${level === "INFO" ? "" : `${level.toLowerCase()}: `}${message}`);
}

/** Says each line of a build's log as it comes, until the build ends. */
export async function followBuild(id: string, io: ServerIo): Promise<void> {
  for (let after = 0; ; await sleep(ASK_EVERY_MS)) {
    const { status, data } = await io.client.deployments.logs({ id, after });
    for (const line of data) io.say(logLineText(line));
    after = data.at(-1)?.seq ?? after;
    if (status === "ready" || status === "failed") return;
  }
}

export async function requireBuilt(id: string, io: ServerIo): Promise<void> {
  await followBuild(id, io);
  const { error } = await io.client.deployments.get({ id });
  if (error) throw new JiglineError("build_failed", `The build of ${id} failed. ${error}`);
}

/** The deployment, once each of its connected stations has taken it up or failed to. */
export async function whenSettled(id: string, io: ServerIo): Promise<DeploymentDetail> {
  for (const deadline = Date.now() + WAIT_FOR_STATIONS_MS; ; await sleep(ASK_EVERY_MS)) {
    const deployment = await io.client.deployments.get({ id });
    const connected = deployment.stations.filter(({ online }) => online);
    const settled = connected.filter(({ active, error }) => active || error);
    if (settled.length === connected.length || Date.now() > deadline) return deployment;
    io.progress(settled.length, connected.length, "Stations swapping");
  }
}
