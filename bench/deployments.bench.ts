/** From a push to an active release on a real agent, and from a rollback to 200 connected stations. */
import { execFile } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { promisify } from "node:util";
import { Server } from "socket.io";
import { io, type Socket } from "socket.io-client";
import { type Assignment, LINK_NAMESPACE, LINK_VERSION } from "../core/live/link.ts";
import { boardFiles, deliver, newProject, type Project } from "../e2e/deployments/project.ts";
import { startJigline } from "../e2e/support/command.ts";
import { startGitServer } from "../e2e/support/git.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import { eventually } from "../e2e/support/station.ts";
import { bundleProcedure } from "../procedure/bundle.ts";
import { type Benchmark, type Figure, median, timed, timeInTurns } from "./benchmark.ts";

const ALLOWANCE_MS = 1000;

/** The target is three times the floor, plus a second. */
function againstFloor(name: string, ms: number, floorMs: number): Figure {
  const detail = `${ms.toFixed(0)} ms, with a floor of ${floorMs.toFixed(0)} ms`;
  return { name, value: ms / (3 * floorMs + ALLOWANCE_MS), unit: "× (3 × floor + 1 s)", atMost: 1, detail };
}

async function cloneAndBundle(url: string): Promise<void> {
  const folder = scratchFolder();
  await promisify(execFile)("git", ["clone", "--quiet", url, folder]);
  await bundleProcedure(folder, ["power.ts"]);
}

/** From the webhook's delivery until the server has the agent's word that it runs the new deployment. */
async function pushToActive({ client, url }: ServeCommand, project: Project, remote: string, rounds: number) {
  const { id } = await client.stations.create({ name: "Idle", procedure_id: project.id });
  const { token } = await client.stations.create_token({ id });
  const hook = await client.repositories.create_webhook({ id: project.id, provider: "github" });
  const agent = startJigline(["station", "--server", url, "--token", token, "--port", "0", "--data", scratchFolder()]);
  const active = async () => (await client.stations.get({ id })).active_deployment_ids[0];
  const [pushes, floors]: [number[], number[]] = [[], []];
  try {
    await agent.waitFor(/Connected to/);
    for (let round = 0; round < rounds; round++) {
      const [before, after] = [await active(), await project.commit(boardFiles(String(round)))];
      floors.push(await timed(() => cloneAndBundle(remote)));
      const push = async (): Promise<void> => {
        await deliver(hook, { ref: "refs/heads/main", after });
        await agent.waitFor(new RegExp(`Ready for Board ${round}\\.`));
        await eventually(async () => (await active()) !== before);
      };
      pushes.push(await timed(push));
    }
  } finally {
    await agent.stop();
  }
  return againstFloor("push to active on an idle station", median(pushes), median(floors));
}

function connect(url: string, auth = {}): Socket {
  return io(url, { auth, transports: ["websocket"], forceNew: true });
}

function allHear(sockets: Socket[], event: string): Promise<Assignment[]> {
  return Promise.all(sockets.map((socket) => new Promise<Assignment>((resolve) => socket.once(event, resolve))));
}

async function rollbackToFleet({ client, url }: ServeCommand, project: Project, size: number, rounds: number) {
  const keys: string[] = [];
  for (let index = 0; index < size; index++) {
    const { id } = await client.stations.create({ name: `Simulated ${index}`, procedure_id: project.id });
    keys.push((await client.stations.create_key({ id })).key);
  }
  const handshake = { link_version: LINK_VERSION, agent_version: "simulated" };
  const fleet = keys.map((token) => connect(url + LINK_NAMESPACE, { ...handshake, token }));
  const [message] = await allHear(fleet, "assignment");
  const listener = http.createServer();
  const bare = new Server(listener);
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const bareFleet = keys.map(() => connect(`http://127.0.0.1:${(listener.address() as AddressInfo).port}`));
  await allHear(bareFleet, "connect");
  const targets = (await project.deployments()).slice(0, 2).map(({ id }) => id);
  try {
    const { rollback, floor } = await timeInTurns(rounds, {
      async rollback() {
        const [deployment_id = ""] = targets.reverse();
        const heard = allHear(fleet, "assignment");
        await client.deployments.rollback({ id: project.id, deployment_id });
        const isPinned = ({ procedures }: Assignment) => procedures[0]?.deployment?.id === deployment_id;
        if (!(await heard).every(isPinned)) throw new Error("A station was sent another deployment.");
      },
      floor: () => Promise.all([allHear(bareFleet, "assignment"), bare.emit("assignment", message)]),
    });
    return againstFloor(`a rollback reaches ${size} stations`, rollback, floor);
  } finally {
    for (const socket of [...fleet, ...bareFleet]) socket.close();
    await bare.close();
  }
}

const benchmark: Benchmark = async ({ quick }) => {
  const [site, git] = await Promise.all([startServe(), startGitServer()]);
  const rounds = quick ? 3 : 9;
  try {
    const project = await newProject(site.client, git.url);
    const push = await pushToActive(site, project, git.url, rounds);
    return [push, await rollbackToFleet(site, project, quick ? 20 : 200, rounds)];
  } finally {
    git.close();
    await site.stop();
  }
};

export default benchmark;
