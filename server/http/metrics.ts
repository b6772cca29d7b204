import type { Pool } from "pg";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { select } from "../database/sql.ts";

const WAITING_JOBS = `
  SELECT count(*)::int AS count FROM graphile_worker._private_jobs WHERE is_available AND run_at <= now()`;

export function createMetrics(pool: Pool) {
  const registry = new Registry();
  const metric = (name: string, help: string) => ({ name: `jigline_${name}`, help, registers: [registry] });
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  new Gauge({
    ...metric("database_connections", "Connections of the pool, and requests waiting for one."),
    labelNames: ["state"],
    collect() {
      this.set({ state: "open" }, pool.totalCount);
      this.set({ state: "idle" }, pool.idleCount);
      this.set({ state: "awaited" }, pool.waitingCount);
    },
  });
  new Gauge({
    ...metric("jobs_waiting", "Jobs that are due and not yet taken, across all servers."),
    async collect() {
      const [waiting] = await select<{ count: number }>(pool, WAITING_JOBS);
      this.set(waiting?.count ?? 0);
    },
  });
  return {
    registry,
    requests: new Histogram({
      ...metric("request_seconds", "Time taken to answer REST requests."),
      labelNames: ["operation", "status"],
      buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
    }),
    runs: new Counter({ ...metric("runs_total", "Runs stored."), labelNames: ["outcome"] }),
    measurements: new Counter(metric("measurements_total", "Measurements stored.")),
    jobs: new Counter({ ...metric("jobs_total", "Jobs run."), labelNames: ["job", "result"] }),
    sockets: new Gauge({ ...metric("sockets", "Connected sockets."), labelNames: ["namespace"] }),
  };
}

export type Metrics = ReturnType<typeof createMetrics>;
