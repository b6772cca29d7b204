// The built server's memory while it exports a procedure's runs, and while it exports ten times as many.
import fs from "node:fs";
import type { Client } from "../core/api/client.ts";
import { phaseOf, runOf } from "../e2e/support/runs.ts";
import { type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import type { Benchmark, Figure } from "./benchmark.ts";

const MEASUREMENTS = 200;
const SENDERS = 4;
const SAMPLE_MS = 20;

type Format = "csv" | "jsonl";

/** Resolves to the id of a new procedure with that many runs. */
async function fill(client: Client, runs: number): Promise<string> {
  const { id } = await client.procedures.create({ name: `${runs} runs` });
  const measurement = (_: unknown, place: number) => ({
    name: `rail_${place}`,
    outcome: "PASS" as const,
    measured_value: Math.random(),
    lower_limit: 0,
    upper_limit: 1,
  });
  let left = runs;
  async function send(): Promise<void> {
    while (left-- > 0)
      await client.runs.create(
        runOf(id, { phases: [phaseOf("Rails", Array.from({ length: MEASUREMENTS }, measurement))] }),
      );
  }
  await Promise.all(Array.from({ length: SENDERS }, send));
  return id;
}

function residentMegabytes({ child }: ServeCommand): number {
  return Number(/^VmRSS:\s*(\d+)/m.exec(fs.readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) / 1024;
}

async function exportOnce(server: ServeCommand, procedureId: string, format: Format, runs: number) {
  let peak = 0;
  let [bytes, lines] = [0, 0];
  const sampling = setInterval(() => {
    peak = Math.max(peak, residentMegabytes(server));
  }, SAMPLE_MS);
  try {
    const { body } = await server.client.runs.export({ procedure_ids: [procedureId], format });
    for await (const chunk of body as unknown as AsyncIterable<Uint8Array>) {
      bytes += chunk.length;
      for (let at = chunk.indexOf(10); at !== -1; at = chunk.indexOf(10, at + 1)) lines++;
    }
  } finally {
    clearInterval(sampling);
  }
  const expected = format === "csv" ? runs * MEASUREMENTS + 1 : runs;
  if (lines !== expected) throw new Error(`the export has ${lines} lines, not ${expected}`);
  return { peak, text: `${peak.toFixed(0)} MB resident for ${(bytes / 1e6).toFixed(0)} MB of ${runs} runs` };
}

const benchmark: Benchmark = async ({ quick }) => {
  const few = quick ? 100 : 500;
  const filling = await startServe();
  const [small, large] = await Promise.all([fill(filling.client, few), fill(filling.client, 10 * few)]).finally(
    filling.stop,
  );
  const figures: Figure[] = [];
  for (const format of ["csv", "jsonl"] as const) {
    // A new server, so that the memory of the ingest hides nothing.
    const server = await startServe({ dataFolder: filling.dataFolder });
    try {
      // Ten small exports do the same work as the large one, so the heap has grown as far by the time of each.
      const smalls = [];
      for (let round = 0; round < 10; round++) smalls.push(await exportOnce(server, small, format, few));
      const base = smalls.reduce((highest, each) => (each.peak > highest.peak ? each : highest));
      const tenfold = await exportOnce(server, large, format, 10 * few);
      const name = `Peak memory of a ${format} export ten times the size`;
      figures.push({
        name,
        value: tenfold.peak / base.peak,
        unit: "× the smaller",
        atMost: 1.1,
        detail: `${tenfold.text}; ${base.text}`,
      });
    } finally {
      await server.stop();
    }
  }
  return figures;
};

export default benchmark;
