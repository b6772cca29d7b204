/** Which part is busy while the load lasts. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readMetric } from "../../e2e/support/metrics.ts";
import type { ServeCommand } from "../../e2e/support/server-command.ts";
import { serverFolder } from "../../server/database/open.ts";
import { familyOf } from "../../station-agent/workers/process-tree.ts";
import { percentile } from "../benchmark.ts";
import type { Line } from "./simulated-station.ts";

const SATURATED = 0.85;
const TICKS_A_SECOND = 100;

export interface Strain {
  runsPerSecond: number;
  p95Ms: number;
  /** In cores. */
  cpu: { server: number; postgres: number; stations: number };
  awaitedConnections: number;
  waitingJobs: number;
}

/** With that of the children which it has reaped. */
function cpuSecondsOf(pid: number): number {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "utf8");
    const times = stat
      .slice(stat.lastIndexOf(")") + 2)
      .split(" ")
      .slice(11, 15);
    return times.reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_A_SECOND;
  } catch {
    return 0;
  }
}

function cpuSeconds({ child, dataFolder }: ServeCommand): Strain["cpu"] {
  const claim = fs.readFileSync(path.join(serverFolder(dataFolder), "postgres/data/postmaster.pid"), "utf8");
  return {
    server: cpuSecondsOf(child.pid ?? 0),
    postgres: familyOf(Number.parseInt(claim, 10)).reduce((sum, pid) => sum + cpuSecondsOf(pid), 0),
    stations: cpuSecondsOf(process.pid),
  };
}

export async function measureStrain(server: ServeCommand, line: Line, ms: number): Promise<Strain> {
  line.uploadMs = [];
  const [before, started] = [cpuSeconds(server), performance.now()];
  await sleep(ms);
  const [after, seconds] = [cpuSeconds(server), (performance.now() - started) / 1000];
  const cores = (part: keyof Strain["cpu"]): number => (after[part] - before[part]) / seconds;
  return {
    runsPerSecond: line.uploadMs.length / seconds,
    p95Ms: percentile(line.uploadMs, 0.95),
    cpu: { server: cores("server"), postgres: cores("postgres"), stations: cores("stations") },
    awaitedConnections: await readMetric(server.url, 'jigline_database_connections{state="awaited"}'),
    waitingJobs: await readMetric(server.url, "jigline_jobs_waiting"),
  };
}

export function describeStrain({ p95Ms, cpu, awaitedConnections, waitingJobs }: Strain): string {
  const cores = Object.entries(cpu).map(([part, used]) => `${part} ${used.toFixed(2)}`);
  const queues = `${awaitedConnections} waiting for a connection, ${waitingJobs} jobs waiting`;
  return `p95 ${p95Ms.toFixed(1)} ms; cores: ${cores.join(", ")}; ${queues}`;
}

export function weakestPart({ cpu, awaitedConnections }: Strain): string {
  if (cpu.server >= SATURATED) return "the server's one thread";
  if (cpu.server + cpu.postgres + cpu.stations >= SATURATED * os.availableParallelism()) return "the machine's cores";
  if (awaitedConnections > 0) return "the database connections";
  return `latency, with no part saturated and ${cpu.server >= cpu.postgres ? "the server" : "Postgres"} the busiest`;
}
