// From `ui.x = v` to the page, against a bare socket.io relay; a flood of values; and the page's memory.
import { chromium, type Page } from "@playwright/test";
import { startEnrolled } from "../e2e/operator/agent.ts";
import { scan } from "../e2e/operator/scanner.ts";
import { chromiumLaunchOptions } from "../e2e/support/chromium.ts";
import { signIn } from "../e2e/support/dashboard.ts";
import { startServe } from "../e2e/support/server-command.ts";
import { packagePath } from "../procedure/package-path.ts";
import { type Benchmark, type Figure, median, percentile } from "./benchmark.ts";
import { type Arrival, watchArrivals } from "./live-values/arrivals.ts";
import { relayBare } from "./live-values/bare-relay.ts";
import { memoryFigures } from "./live-values/page-memory.ts";
import { FLOOD_RATE } from "./live-values/stamps.ts";
import { meterWire, type WireMeter } from "./live-values/wire-meter.ts";

const FRAME_MS = 1000 / 60;
const ROUNDS = 3;

interface Rig {
  page: Page;
  /** The screen's address, at the station and through the server. */
  places: { locally: string; "through the server": string };
  wire: WireMeter;
}

let units = 0;

async function open(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.locator("#operator-identity").waitFor();
}

/** Runs one workload of live-values/phases.ts from the screen at `url`. */
async function stream(page: Page, url: string, workload: string, count: number) {
  await open(page, url);
  const stop = await watchArrivals(page);
  await scan(page, `${workload}-${count}-${++units}`);
  const took = page.locator('[data-display="took"] p:not(:empty)');
  await took.waitFor({ timeout: 120_000 });
  const result = { tookMs: Number(await took.textContent()), arrivals: await stop() };
  await page.getByRole("button", { name: "Continue" }).click();
  await page.locator("[data-verdict]").waitFor();
  return result;
}

const p95 = (arrivals: Arrival[]): number =>
  percentile(
    arrivals.map(({ delayMs }) => delayMs),
    0.95,
  );

async function latencyFigures({ page, places }: Rig, count: number): Promise<Figure[]> {
  const floor: Arrival[] = [];
  const measured = Object.entries(places).map(([place, url]) => ({ place, url, arrivals: [] as Arrival[] }));
  for (let round = 0; round < ROUNDS; round++) {
    floor.push(...(await relayBare(page, count)));
    for (const { url, arrivals } of measured) arrivals.push(...(await stream(page, url, "PACED", count)).arrivals);
  }
  return measured.map(({ place, arrivals }) => ({
    name: `p95 delay beyond a bare relay, ${place}`,
    value: (p95(arrivals) - p95(floor)) / FRAME_MS,
    unit: "frames",
    atMost: 2,
    detail: `${p95(arrivals).toFixed(1)} ms against ${p95(floor).toFixed(1)} ms`,
  }));
}

async function floodFigures({ page, places, wire }: Rig, count: number): Promise<Figure[]> {
  const metered = async (url: string, workload: string) => {
    const before = wire.bytes();
    return { ...(await stream(page, url, workload, count)), bytes: wire.bytes() - before };
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push({
      quiet: await metered(places.locally, "QUIET"),
      local: await metered(places.locally, "FLOOD"),
      remote: await metered(places["through the server"], "FLOOD"),
    });
  }
  const quiet = rounds.map((round) => round.quiet);
  const local = rounds.map((round) => round.local);
  const remote = rounds.map((round) => round.remote);
  const floods = [...local, ...remote];
  const lastValues = floods.flatMap(({ arrivals }) => arrivals.filter(({ index }) => index === count));
  const took = (runs: typeof floods) => median(runs.map(({ tookMs }) => tookMs));
  const sent = (runs: typeof floods) => median(runs.map(({ bytes }) => bytes));
  return [
    {
      name: `a phase that sets ${FLOOD_RATE} values a second`,
      value: took(local) / took(quiet),
      unit: "× its time without them",
      atMost: 1.15,
    },
    {
      name: "floods whose last value showed",
      value: lastValues.length,
      unit: `of ${floods.length}`,
      atLeast: floods.length,
    },
    {
      name: "the last value's delay",
      value: median(lastValues.map(({ delayMs }) => delayMs)) / FRAME_MS,
      unit: "frames",
      atMost: 3,
    },
    {
      name: "bytes to the server in a flood that nobody watches there",
      value: sent(local) / sent(quiet),
      unit: "× a run with no values",
      atMost: 1.5,
      detail: `${sent(local)} against ${sent(quiet)}; ${sent(remote)} when watched`,
    },
  ];
}

const liveValues: Benchmark = async ({ quick }) => {
  const closers: (() => unknown)[] = [];
  try {
    const server = await startServe();
    closers.push(() => server.stop());
    const wire = await meterWire(server.url);
    closers.push(() => wire.close());
    const agent = await startEnrolled({ client: server.client, url: wire.url }, packagePath("bench/live-values"));
    closers.push(() => agent.command.stop());
    const browser = await chromium.launch(chromiumLaunchOptions());
    closers.push(() => browser.close());

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await signIn(page, server.url);
    const places = { locally: agent.url, "through the server": `${server.url}/stations/${agent.stationId}/screen` };
    const latency = await latencyFigures({ page, places, wire }, quick ? 40 : 200);
    const flood = await floodFigures({ page, places, wire }, FLOOD_RATE * (quick ? 1 : 3));
    await open(page, agent.url);
    return [...latency, ...flood, ...(await memoryFigures(page, quick ? 100 : 1000))];
  } finally {
    for (const close of closers.reverse()) await close();
  }
};

export default liveValues;
