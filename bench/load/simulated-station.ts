import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../../core/api/client.ts";
import { digestHeaderOf } from "../../procedure/content-digest.ts";
import { connectTo, type ServerConnection } from "../../station-agent/link/connection.ts";
import { Link } from "../../station-agent/link/link.ts";
import { reportOf } from "../../station-agent/link/report.ts";
import { backoffMs } from "../../station-agent/outbox/queue.ts";
import type { ModelUnit } from "./model-unit.ts";
import { SimulatedBench } from "./simulated-bench.ts";

const STEPS_A_UNIT = 10;
const LONGEST_PAUSE_MS = 10_000;

/** What all the stations share: their pace, and what they have seen. */
export interface Line {
  model: ModelUnit;
  procedureId: string;
  cycleMs: number;
  isRunning: boolean;
  isClosed: boolean;
  /** The id of every run that was made. */
  made: string[];
  /** Of each acknowledged upload, since this was last emptied. */
  uploadMs: number[];
}

function freshBody({ model: { record }, procedureId }: Line, id: string): string {
  const now = new Date().toISOString();
  const phases = record.phases.map((phase) => ({
    ...phase,
    measurements: phase.measurements.map((each) => ({ ...each, measured_value: 3.25 + Math.random() / 10 })),
  }));
  const identity = { id, execution_id: randomUUID(), procedure_id: procedureId, serial_number: `SN-${id}` };
  return JSON.stringify({ ...record, ...identity, started_at: now, ended_at: now, phases });
}

/** The agent's own enrolment, link, reports and screen feeds, over an outbox in memory. */
export class SimulatedStation {
  readonly link: Link;
  private readonly bench: SimulatedBench;
  private sending = Promise.resolve();

  private constructor(
    readonly id: string,
    private readonly server: ServerConnection,
    private readonly line: Line,
  ) {
    const bench = new SimulatedBench(line.model);
    const ignore = (): void => {};
    this.bench = bench;
    this.link = new Link({
      ...{ server, station: bench, say: ignore, stateChanged: ignore },
      handlers: { assignment: ignore, start_unit: ignore, retry_parked: ignore },
      report: () => reportOf(bench, [], []),
    });
  }

  static async enrol(admin: Client, url: string, name: string, line: Line): Promise<SimulatedStation> {
    const { id } = await admin.stations.create({ name, procedure_id: line.procedureId });
    const { key } = await admin.stations.enrol(await admin.stations.create_token({ id }));
    return new SimulatedStation(id, connectTo(url, key, { host_names: [] }), line);
  }

  get queued(): number {
    return this.bench.queued;
  }

  /** Keeps the line's pace however slow the server is, as a real station does. */
  async work(): Promise<void> {
    let due = performance.now() + Math.random() * this.line.cycleMs;
    for (let step = 1; this.line.isRunning; step = (step % STEPS_A_UNIT) + 1) {
      due += this.line.cycleMs / STEPS_A_UNIT;
      await sleep(Math.max(0, due - performance.now()));
      this.bench.playTo(step / STEPS_A_UNIT);
      if (step === STEPS_A_UNIT) void this.sendRun();
    }
  }

  sendRun(): Promise<void> {
    const id = randomUUID();
    this.line.made.push(id);
    this.bench.queued++;
    this.sending = this.sending.then(() => this.deliver(id));
    return this.sending;
  }

  async close(): Promise<void> {
    this.link.close();
    await this.server.close();
  }

  private async deliver(id: string): Promise<void> {
    const body = freshBody(this.line, id);
    for (let failures = 1; !this.line.isClosed && !(await this.upload(id, body).catch(() => false)); failures++) {
      await sleep(backoffMs(failures, LONGEST_PAUSE_MS));
    }
    this.bench.queued--;
    this.bench.changed();
  }

  /** The agent's request without `fetch` around it, which would cost this process more than the server. */
  private async upload(id: string, body: string): Promise<boolean> {
    const { dispatcher, url, key } = this.server;
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json", ...digestHeaderOf(body) };
    const started = performance.now();
    const response = await dispatcher.request({ origin: url, path: "/api/v2/runs", method: "POST", headers, body });
    const isStored = (await response.body.text()).includes(id) && response.statusCode === 200;
    if (isStored) this.line.uploadMs.push(performance.now() - started);
    return isStored;
  }
}
