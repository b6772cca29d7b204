/** After a long outage: how much a draining backlog slows the unit under test, and how fast it drains when idle. */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { startJigline } from "../e2e/support/command.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import { eventually, TestScreen } from "../e2e/support/station.ts";
import { newExecutionId } from "../station-agent/journal/execution-id.ts";
import { Journal } from "../station-agent/journal/journal.ts";
import { type Benchmark, median, timed } from "./benchmark.ts";

const PHASES = 20;
const NAME = "Outage";
const SERIAL = "SERIAL-";

const phase = (index: number): string =>
  `  - {name: Phase ${index}, typescript: measure.ts, measurements: [{key: volts, name: Volts, min: 3, max: 4}]}`;

/** Each phase waits 5 ms, as for an instrument, so a unit is far quicker than a real one and shows any slowing. */
const PROCEDURE = {
  "procedure.yaml": [
    `name: ${NAME}`,
    "unit: {part_number: {default_value: P-1}}",
    "main:",
    ...Array.from({ length: PHASES }, (_, index) => phase(index)),
  ].join("\n"),
  "measure.ts": `export default async ({ measurements }) => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    measurements.volts = 3.3;
  };`,
};

/** From the scan to the verdict on the screen. */
function testUnit(screen: TestScreen): Promise<number> {
  const serial = SERIAL + randomUUID();
  return timed(async () => {
    const reply = await screen.scan(serial);
    if (reply !== "ok") throw new Error(`The scan was refused: ${reply}`);
    while (!screen.slotOf(serial)?.verdict) await new Promise((resolve) => screen.socket.once("update", resolve));
  });
}

async function cycleMs(screen: TestScreen, units: number): Promise<number> {
  const samples: number[] = [];
  for (let unit = 0; unit < units; unit++) samples.push(await testUnit(screen));
  return median(samples);
}

async function withAgent<Result>(args: string[], work: (screen: TestScreen) => Promise<Result>): Promise<Result> {
  const agent = startJigline(["station", "--port", "0", ...args]);
  try {
    const screen = await TestScreen.open((await agent.waitFor(/Operator screen: (\S+)/))[1] ?? "");
    return await work(screen).finally(() => screen.close());
  } finally {
    await agent.stop();
  }
}

/** Copies of a real journal, each with ids and a serial number of its own. */
async function queueCopies(dataFolder: string, count: number): Promise<void> {
  const journal = new Journal(dataFolder);
  const [id = ""] = await journal.all();
  const text = fs.readFileSync(journal.fileOf(id) ?? "", "utf8");
  const runId = (await journal.read(id))?.records[0]?.id ?? "";
  for (let index = 0; index < count; index++) {
    const copyId = newExecutionId();
    const copy = text.replaceAll(id, copyId).replaceAll(runId, randomUUID()).replaceAll(SERIAL, `Q${index}-`);
    fs.writeFileSync(path.join(journal.folder, "outgoing", `${copyId}.jsonl`), copy);
  }
}

async function drainRate(screen: TestScreen): Promise<number> {
  const { queued } = screen.state.view.queue;
  const ms = await timed(async () => {
    for (let left = queued; left > 0; left = screen.state.view.queue.queued) {
      await eventually(() => screen.state.view.queue.queued < left);
      screen.updates.length = 0;
    }
  });
  return (1000 * queued) / ms;
}

async function measure({ client, url }: ServeCommand, backlog: number, units: number) {
  const { id: procedure_id } = await client.procedures.create({ name: NAME });
  const { token } = await client.stations.create_token(await client.stations.create({ name: NAME, procedure_id }));
  const dataFolder = scratchFolder();
  const args = ["--data", dataFolder, "--procedure", scratchFolder(PROCEDURE), "--server", url, "--token", token];
  const before = await withAgent(args, (screen) => cycleMs(screen, units));
  await queueCopies(dataFolder, backlog);
  const { during, rate } = await withAgent(args, async (screen) => ({
    during: await cycleMs(screen, units),
    rate: await drainRate(screen),
  }));
  const after = await withAgent(args, (screen) => cycleMs(screen, units));
  const lost = backlog + 3 * units - (await client.procedures.get({ id: procedure_id })).runs_count;
  return { idle: (before + after) / 2, during, rate, lost };
}

const benchmark: Benchmark = async ({ quick }) => {
  const backlog = quick ? 500 : 10_000;
  const server = await startServe();
  const { idle, during, rate, lost } = await measure(server, backlog, quick ? 20 : 100).finally(() => server.stop());
  return [
    {
      name: `Unit cycle while ${backlog} queued runs drain`,
      value: during / idle,
      unit: "× with no backlog",
      atMost: 1.2,
      detail: `${during.toFixed(0)} ms against ${idle.toFixed(0)} ms`,
    },
    { name: "Backlog drained by an idle station", value: rate, unit: "runs/s" },
    { name: "Runs lost or doubled", value: Math.abs(lost), unit: "runs", atMost: 0 },
  ];
};

export default benchmark;
