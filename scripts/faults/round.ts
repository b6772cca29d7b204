import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { openWebhookSink, type WebhookSink } from "../../e2e/support/webhook-sink.ts";
import { within } from "../../e2e/support/within.ts";
import { Census, nameOf } from "./census.ts";
import { Dice } from "./dice.ts";
import { type Lane, runLane, Tally } from "./lane.ts";
import { linkLane } from "./link-faults.ts";
import type { ShownRun } from "./operator.ts";
import { Releases } from "./releases.ts";
import * as check from "./run-checks.ts";
import { awaitWebhooks, outboxFaults, releaseFaults, testingFaults } from "./settle.ts";
import { Site } from "./site.ts";
import { Station } from "./station.ts";
import { readStoredRuns } from "./stored-runs.ts";
import { PROCEDURE_NAME, readTrace } from "./witness-procedure.ts";

/** A round that is this slow is given up, and reported as short of faults. */
const LONGEST_MS = { base: 180_000, perFault: 2000 };
const LAST_PROCESSES_MS = 20_000;
const SAY_EVERY = 50;

export interface RoundOptions {
  seed: number;
  /** At least this many, and at least one of each kind. */
  faults: number;
  stations: number;
  servers: number;
  signal?: AbortSignal;
  say?(line: string): void;
}

export interface RoundReport {
  folder: string;
  seconds: number;
  fullDisk: string;
  faults: Record<string, number>;
  checked: Record<string, number>;
  /** The breaches of each. */
  promises: Record<string, string[]>;
}

interface Factory {
  folder: string;
  traceFile: string;
  census: Census;
  site: Site;
  sink: WebhookSink;
  stations: Station[];
}

async function furnish(factory: Factory, stationCount: number): Promise<Lane[]> {
  const { site, sink, stations } = factory;
  await site.ready();
  const { id: procedureId } = await site.client().procedures.create({ name: PROCEDURE_NAME });
  await site.client().webhooks.create({ url: sink.url, events: ["run.created"] });
  for (let number = 1; number <= stationCount; number++) {
    stations.push(await Station.enrol({ ...factory, procedureId, name: `S${number}` }));
  }
  const releases = new Releases(site, procedureId);
  await releases.deploy();
  for (const station of stations) await station.agent.ready();
  const [unready] = (await Promise.all(stations.map((station) => releaseFaults(site, station)))).flat();
  if (unready) throw new Error(unready);
  const ofStations = stations.flatMap((station) => [...station.lanes(), linkLane(station.name, station.front)]);
  return [site.lane(), releases.lane(), ...ofStations];
}

async function strike({ folder, stations }: Factory, lanes: Lane[], options: RoundOptions): Promise<Tally> {
  const tally = new Tally(lanes);
  const deadline = performance.now() + LONGEST_MS.base + options.faults * LONGEST_MS.perFault;
  const failures: unknown[] = [];
  const isEnough = () => tally.total >= options.faults && tally.missing.length === 0;
  const isOver = () => isEnough() || failures.length > 0 || performance.now() > deadline || !!options.signal?.aborted;
  const struckIn = (lane: Lane) => (name: string) => {
    tally.count(name);
    fs.appendFileSync(path.join(folder, "faults.log"), `${new Date().toISOString()} ${lane.name}: ${name}\n`);
    const verdicts = stations.reduce((sum, { operator }) => sum + operator.shown.size, 0);
    if (tally.total % SAY_EVERY === 0) options.say?.(`${tally.total} faults, ${verdicts} verdicts`);
  };
  const work = [
    ...lanes.map((lane) => runLane(lane, new Dice(`${options.seed}/${lane.name}`), isOver, struckIn(lane))),
    ...stations.map(({ operator }) => operator.work(isOver)),
  ];
  await Promise.all(work.map((each) => each.catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
  options.signal?.throwIfAborted();
  return tally;
}

/** Space that is set aside cannot help against a limit on each file's size, so there the journal may lack its ending. */
function isExcused({ disk }: Station, { verdict }: ShownRun): boolean {
  return disk.kind !== "tmpfs" && verdict.findings.some(({ message }) => message.includes("EFBIG"));
}

async function examine({ site, sink, stations, traceFile }: Factory) {
  const ofEach = async (look: (station: Station) => Promise<string[]>) =>
    (await Promise.all(stations.map(look))).flat();
  const releases = await ofEach((station) => releaseFaults(site, station));
  const testing = await ofEach(testingFaults);
  const outboxes = await ofEach(outboxFaults);
  const webhookIdsOf = (runId: string) => sink.deliveriesOf("run.created", runId);
  await awaitWebhooks(site, (runId) => webhookIdsOf(runId).length > 0);
  const shown = new Map(
    stations.flatMap((each) => [...each.operator.shown].filter(([, run]) => !isExcused(each, run))),
  );
  const stored = await readStoredRuns(site);
  const evidence = { shown, stored, trace: readTrace(traceFile), webhookIdsOf };
  const storedAs = (outcome: string) => stored.filter((run) => run.outcome === outcome).length;
  const outcomes = [...new Set(stored.map(({ outcome }) => outcome))].sort();
  const checked = {
    "verdicts shown": shown.size,
    "runs stored": stored.length,
    ...Object.fromEntries(outcomes.map((outcome) => [`runs stored as ${outcome}`, storedAs(outcome)])),
    attachments: stored.flatMap((run) => run.attachments).length,
    "webhook deliveries": stored.flatMap(({ id }) => webhookIdsOf(id)).length,
  };
  const promises = {
    "every verdict that was shown is stored": check.lostVerdicts(evidence),
    "no run is stored twice": check.doubledRuns(evidence),
    "every attachment is stored, once and whole": check.lostAttachments(evidence),
    "no interrupted run and no bad unit is PASS": check.unearnedPasses(evidence),
    "values and times are as measured": check.alteredValues(evidence),
    "teardown ran wherever the agent lived": check.skippedTeardowns(evidence),
    "every run has its webhook": check.missingWebhooks(evidence),
    "no station is or was on a half-installed release": [...releases, ...check.mixedReleases(evidence)],
    "every station goes on testing": [...testing, ...stations.flatMap(({ operator }) => operator.hangs)],
    "every outbox empties": outboxes,
  };
  return { checked, promises };
}

/** Resolves to the processes that outlived their parents, which it then ends. */
async function dismantle({ site, sink, stations, census }: Factory): Promise<string[]> {
  await Promise.all(stations.map((station) => station.close()));
  await site.close();
  sink.close();
  await within(LAST_PROCESSES_MS, () => census.survivors().length === 0, 200);
  const left = census.survivors().map((pid) => `${nameOf(pid)} (${pid})`);
  census.killSurvivors();
  for (const { disk } of stations) disk.remove();
  return left;
}

/** Real agents test units while faults strike. Then the faults stop, and all that happened is checked. */
export async function runRound(options: RoundOptions): Promise<RoundReport> {
  const started = performance.now();
  const folder = fs.realpathSync(scratchFolder({ "trace.txt": "" }));
  const census = new Census(folder);
  const [site, sink] = [await Site.open(folder, census, options.servers), await openWebhookSink()];
  const factory: Factory = { folder, traceFile: path.join(folder, "trace.txt"), census, site, sink, stations: [] };
  const { tally, checked, promises } = await furnish(factory, options.stations)
    .then((lanes) => strike(factory, lanes, options))
    .then(async (tally) => ({ tally, ...(await examine(factory)) }))
    .catch((error) => dismantle(factory).then(() => Promise.reject(error)));
  const left = await dismantle(factory);
  const services = [...site.servers, ...factory.stations.map(({ agent }) => agent)];
  const shortfall = tally.total < options.faults ? [`only ${tally.total} faults struck in time`] : [];
  return {
    folder,
    seconds: Math.round((performance.now() - started) / 1000),
    fullDisk: factory.stations[0]?.disk.kind ?? "",
    faults: { ...tally.counts, "in all": tally.total },
    checked,
    promises: {
      ...promises,
      "no agent or server ends by itself, or fails to stop": services.flatMap(({ mishaps }) => mishaps),
      "no process is left": left,
      "every kind of fault struck": [...shortfall, ...tally.missing],
    },
  };
}
