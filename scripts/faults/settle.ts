/** Once the faults have stopped, each station has to come right by itself. */
import path from "node:path";
import { within } from "../../e2e/support/within.ts";
import { hasDigest } from "../../procedure/artifact/verify.ts";
import type { Site } from "./site.ts";
import type { Station } from "./station.ts";

const SETTLE_MS = 180_000;
const LOOK_EVERY_MS = 500;

/** The id of the pinned deployment, if both the server and the station's screen say that the station runs it. */
async function runningAsPinned(site: Site, station: Station): Promise<string | undefined> {
  const [link] = (await site.client().stations.get({ id: station.id })).procedures;
  const pinned = link?.deployment?.id;
  const onScreen = (await station.operator.view())?.procedure?.revision;
  return link?.active_deployment_id === pinned && onScreen === pinned ? pinned : undefined;
}

export async function releaseFaults(site: Site, station: Station): Promise<string[]> {
  const look = () => runningAsPinned(site, station).catch(() => undefined);
  await within(SETTLE_MS, async () => (await look()) !== undefined, LOOK_EVERY_MS);
  const id = await look();
  if (!id) {
    const view = await station.operator.view();
    return [`${station.name} never took up its pinned release: link ${view?.link}, ${view?.problem?.message}`];
  }
  const { procedure, artifact_sha256, files } = await site.client().deployments.get({ id });
  const folder = path.join(station.dataFolder, "station/releases", procedure.id, artifact_sha256 ?? "", "files");
  const whole = await Promise.all(files.map((file) => hasDigest(path.join(folder, file.path), file.sha256)));
  return files.filter((_, index) => !whole[index]).map((file) => `${station.name} has a damaged ${file.path}`);
}

/** The first unit may still meet a worker that was killed a moment ago. */
export async function testingFaults({ name, operator }: Station): Promise<string[]> {
  if ((await operator.test(false)) !== "PASS" && (await operator.test(false)) !== "PASS") {
    return [`${name} no longer passes a good unit: ${(await operator.view())?.problem?.message}`];
  }
  return (await operator.test(true)) === "FAIL" ? [] : [`${name} no longer fails a bad unit`];
}

export async function outboxFaults({ name, operator }: Station): Promise<string[]> {
  await within(SETTLE_MS, async () => (await operator.view())?.queue.queued === 0, LOOK_EVERY_MS);
  const queue = (await operator.view())?.queue;
  return queue?.queued === 0 && queue.parked === 0 ? [] : [`${name} still holds runs: ${JSON.stringify(queue)}`];
}

export async function awaitWebhooks(site: Site, wasHeard: (runId: string) => boolean): Promise<void> {
  const runs = await site.query<{ id: string }>("SELECT id FROM runs");
  await within(SETTLE_MS, () => runs.every(({ id }) => wasHeard(id)), LOOK_EVERY_MS);
}
