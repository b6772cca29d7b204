/** A factory on one server: 500 stations, each sending a 100-measurement run every 10 s, while 20 screens watch. */
import { setTimeout as sleep } from "node:timers/promises";
import { RELAY_NAMESPACE, type ScreenUpdate } from "../core/live/screen.ts";
import { ADMIN, type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import { TestScreen } from "../e2e/support/station.ts";
import { within } from "../e2e/support/within.ts";
import { type Benchmark, type Figure, median, percentile, timed } from "./benchmark.ts";
import { testModelUnit } from "./load/model-unit.ts";
import { type Line, SimulatedStation } from "./load/simulated-station.ts";
import { storedFigures } from "./load/stored.ts";
import { describeStrain, measureStrain, weakestPart } from "./load/strain.ts";
import { processUse } from "./process-use.ts";

const FULL = { stations: 500, screens: 20, idleRuns: 200, warmMs: 30_000, steadyMs: 90_000, stepMs: 8000 };
const QUICK = { stations: 100, screens: 4, idleRuns: 30, warmMs: 12_000, steadyMs: 12_000, stepMs: 3000 };
const CYCLE_MS = 10_000;
const SLOWEST = 5;
const HIGHER_LOADS = [1.5, 2, 3, 4, 6, 8];
const PATIENCE_MS = 60_000;

interface Factory {
  size: typeof FULL;
  server: ServeCommand;
  line: Line;
  stations: SimulatedStation[];
  screens: TestScreen[];
  /** From the station to the screen. */
  updateMs: number[];
}

const connected = ({ stations }: Factory): number => stations.filter(({ link }) => link.state === "connected").length;
const drained = ({ stations }: Factory) => within(PATIENCE_MS, () => stations.every(({ queued }) => queued === 0));

async function connectAll(factory: Factory): Promise<void> {
  const { size, server, line, stations, screens } = factory;
  for (let number = 1; number <= size.stations; number++) {
    stations.push(await SimulatedStation.enrol(server.client, server.url, `Station ${number}`, line));
  }
  await within(PATIENCE_MS, () => connected(factory) === size.stations);
  for (const { id } of stations.slice(0, size.screens)) {
    const auth = { station_id: id, token: ADMIN.apiKey };
    const screen = await TestScreen.open(server.url + RELAY_NAMESPACE, { auth, reconnection: true });
    screen.socket.on("update", ({ now }: ScreenUpdate) => {
      factory.updateMs.push(Date.now() - now);
      screen.updates.length = 0;
    });
    screens.push(screen);
  }
}

/** One upload at a time, once the server has warmed up, while no station tests. */
async function idleP95({ size, stations, line }: Factory): Promise<number> {
  for (const station of stations) await station.sendRun();
  line.uploadMs = [];
  for (const station of stations.slice(0, size.idleRuns)) await station.sendRun().then(() => sleep(25));
  return percentile(line.uploadMs, 0.95);
}

async function steadyFigures(factory: Factory, idleMs: number): Promise<Figure[]> {
  const { size, server, line } = factory;
  await sleep(size.warmMs);
  const megabytes: number[] = [];
  const sampling = setInterval(() => megabytes.push(processUse(server.child.pid).megabytes), 1000);
  factory.updateMs = [];
  const strain = await measureStrain(server, line, size.steadyMs).finally(() => clearInterval(sampling));
  const third = Math.ceil(megabytes.length / 3);
  const [early, late] = [median(megabytes.slice(0, third)), median(megabytes.slice(-third))];
  const offered = (1000 * size.stations) / CYCLE_MS;
  const cpuMs = (cores: number): number => (1000 * cores) / strain.runsPerSecond;
  return [
    {
      name: `${size.stations} stations`,
      value: strain.runsPerSecond,
      unit: "runs/s",
      atLeast: 0.95 * offered,
      detail: describeStrain(strain),
    },
    {
      name: "Upload p95",
      value: strain.p95Ms / idleMs,
      unit: "× idle",
      atMost: SLOWEST,
      detail: `idle ${idleMs.toFixed(1)} ms`,
    },
    {
      name: `Update p95 on ${size.screens} screens`,
      value: percentile(factory.updateMs, 0.95),
      unit: "ms",
      detail: `${factory.updateMs.length} updates`,
    },
    {
      name: "Server memory, last third over first",
      value: late / early,
      unit: "×",
      atMost: 1.1,
      detail: `${early.toFixed(0)} to ${late.toFixed(0)} MB`,
    },
    { name: "Server CPU for each run", value: cpuMs(strain.cpu.server), unit: "ms" },
    { name: "Postgres CPU for each run", value: cpuMs(strain.cpu.postgres), unit: "ms" },
  ];
}

/** By `kill -9`, with the stations still testing. */
async function restartFigure(factory: Factory): Promise<Figure> {
  const { url, dataFolder, stop } = factory.server;
  const { stations } = factory.size;
  await stop("SIGKILL");
  await within(PATIENCE_MS, () => connected(factory) === 0);
  factory.server = await startServe({ dataFolder, port: Number(new URL(url).port) });
  const ms = await timed(() => within(PATIENCE_MS, () => connected(factory) === stations));
  await within(PATIENCE_MS, () => factory.stations.filter(({ queued }) => queued > 0).length < stations / 20);
  const { data } = await factory.server.client.stations.list({ limit: stations });
  const value = Math.min(connected(factory), data.filter(({ online }) => online).length);
  const detail = `${(ms / 1000).toFixed(1)} s after it was ready`;
  return { name: "Reconnected after a restart", value, unit: "stations", atLeast: stations, detail };
}

/** The same stations, testing ever faster, until the uploads fall behind. */
async function higherLoadFigures({ size, server, line }: Factory, idleMs: number): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const load of HIGHER_LOADS) {
    line.cycleMs = CYCLE_MS / load;
    await sleep(2000);
    const strain = await measureStrain(server, line, size.stepMs);
    const fallsBehind = strain.runsPerSecond < (0.8 * 1000 * size.stations) / line.cycleMs;
    const givesWay = fallsBehind || strain.p95Ms > SLOWEST * idleMs;
    const detail = describeStrain(strain) + (givesWay ? `; gives way: ${weakestPart(strain)}` : "");
    figures.push({ name: `At ${load} × the load`, value: strain.runsPerSecond, unit: "runs/s", detail });
    if (fallsBehind) break;
  }
  return figures;
}

async function measure(factory: Factory): Promise<Figure[]> {
  const { line, stations } = factory;
  await connectAll(factory);
  const idleMs = await idleP95(factory);
  const working = stations.map((station) => station.work());
  const figures = [
    ...(await steadyFigures(factory, idleMs)),
    await restartFigure(factory),
    ...(await higherLoadFigures(factory, idleMs)),
  ];
  line.isRunning = false;
  await Promise.all(working);
  await drained(factory);
  return [...figures, ...(await storedFigures(factory.server.dataFolder, line.made))];
}

const load: Benchmark = async ({ quick }) => {
  const model = await testModelUnit();
  const server = await startServe();
  const { id: procedureId } = await server.client.procedures.create({ name: "Load" });
  const line: Line = {
    model,
    procedureId,
    cycleMs: CYCLE_MS,
    isRunning: true,
    isClosed: false,
    made: [],
    uploadMs: [],
  };
  const factory: Factory = { size: quick ? QUICK : FULL, server, line, stations: [], screens: [], updateMs: [] };
  try {
    return await measure(factory);
  } finally {
    [line.isRunning, line.isClosed] = [false, true];
    for (const screen of factory.screens) screen.close();
    await Promise.all(factory.stations.map((station) => station.close()));
    await factory.server.stop();
  }
};

export default load;
