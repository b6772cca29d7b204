// Runs over HTTP into the built server, against a bare script that puts the same rows in the same database.
import { randomUUID } from "node:crypto";
import type { Pool } from "pg";
import { Client as HttpClient } from "undici";
import { phaseOf, runOf } from "../e2e/support/runs.ts";
import { ADMIN, type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import { openPool } from "../server/database/connect.ts";
import { runningPostgresUrl } from "../server/database/embedded/supervisor.ts";
import { serverFolder } from "../server/database/open.ts";
import { inTransaction, select } from "../server/database/sql.ts";
import { type Benchmark, type Figure, timed, timeInTurns } from "./benchmark.ts";

const SENDERS = 8;
const PHASES = 10;
const MEASUREMENTS = 200;
const WAVEFORM_POINTS = 1_000_000;
const NOW = new Date().toISOString();

const places = (count: number) => Array.from({ length: count }, (_, place) => place);
const reading = () => 3.3 + (Math.random() - 0.5) / 10;

function bodyOf(procedureId: string): Buffer {
  const validators = [
    { operator: ">=", expected_value: 3.2, outcome: "PASS" as const },
    { operator: "<=", expected_value: 3.4, outcome: "PASS" as const },
  ];
  const measurement = (place: number) => ({
    name: `rail_${place}`,
    outcome: "PASS" as const,
    measured_value: reading(),
    units: "V",
    validators,
  });
  const phases = places(PHASES).map((place) =>
    phaseOf(`Phase ${place}`, places(MEASUREMENTS / PHASES).map(measurement)),
  );
  return Buffer.from(JSON.stringify(runOf(procedureId, { id: randomUUID(), phases, started_at: NOW, ended_at: NOW })));
}

async function inTurn<Item>(items: Item[], send: (item: Item, sender: number) => Promise<void>): Promise<void> {
  await Promise.all(
    places(SENDERS).map(async (sender) => {
      for (let item = items.pop(); item; item = items.pop()) await send(item, sender);
    }),
  );
}

async function post(sender: HttpClient, body: Buffer): Promise<void> {
  const headers = { authorization: `Bearer ${ADMIN.apiKey}`, "content-type": "application/json" };
  const response = await sender.request({ path: "/api/v2/runs", method: "POST", headers, body });
  const text = await response.body.text();
  if (response.statusCode !== 200) throw new Error(text);
}

interface Template {
  procedure_id: string;
  revision_id: string;
  created_by_user_id: string;
  definition_ids: number[];
}

const TEMPLATE = `
  SELECT procedure_id, revision_id, created_by_user_id,
    ARRAY(SELECT definition_id FROM measurements WHERE run_seq = seq ORDER BY position) AS definition_ids
  FROM runs LIMIT 1`;

/** One statement for each table, with arrays. It is handed every id that the server has to look up. */
function insertBare(pool: Pool, template: Template, values: number[]): Promise<void> {
  const { procedure_id, revision_id, created_by_user_id: user, definition_ids } = template;
  const [id, unit, serial] = [randomUUID(), randomUUID(), `sn-${randomUUID()}`];
  return inTransaction(pool, async (connection) => {
    await connection.query(
      `INSERT INTO units (id, serial_number, key, revision_id, last_run_at, first_run_id, created_by_user_id)
       VALUES ($1, $2, $2, $3, $4, $5, $6)`,
      [unit, serial, revision_id, NOW, id, user],
    );
    const { rows } = await connection.query(
      `INSERT INTO runs (id, procedure_id, unit_id, revision_id, outcome, yield_role, started_at, ended_at, duration_ms, created_by_user_id, detail)
       VALUES ($1, $2, $3, $4, 'PASS', 'passed', $5, $5, 0, $6, $7) RETURNING seq`,
      [id, procedure_id, unit, revision_id, NOW, user, { serial_number: serial, part_number: "PCB-1" }],
    );
    await connection.query(
      `INSERT INTO phases (run_seq, position, name, outcome, started_at, ended_at, retry_count, is_final)
       SELECT $1, place, 'Phase ' || place, 'PASS', $2, $2, 0, TRUE FROM unnest($3::int[]) AS place`,
      [rows[0].seq, NOW, places(PHASES)],
    );
    await connection.query(
      `INSERT INTO measurements (run_seq, position, started_at, value, definition_id, phase_position, outcome, kind, is_final, marginal)
       SELECT $1, place - 1, $2, value, definition, (place - 1) / ${MEASUREMENTS / PHASES}, 'PASS', 'numeric', TRUE, FALSE
       FROM unnest($3::float8[], $4::int[]) WITH ORDINALITY AS m(value, definition, place)`,
      [rows[0].seq, NOW, values, definition_ids],
    );
    await connection.query(
      `INSERT INTO audit_entries (actor_kind, actor_id, actor_name, action, subject_id, subject_name, details)
       VALUES ('user', $1, $2, 'run.created', $3, $4, '{"outcome":"PASS"}')`,
      [user, ADMIN.email, id, serial],
    );
  });
}

async function ingestFigures(
  server: ServeCommand,
  pool: Pool,
  procedureId: string,
  runs: number,
  rounds: number,
): Promise<Figure[]> {
  const senders = places(SENDERS).map(() => new HttpClient(server.url));
  const send = (bodies: Buffer[] = []) => inTurn(bodies, (body, sender) => post(senders[sender] as HttpClient, body));
  const [warmUp, ...bodies] = places(rounds + 1).map(() => places(runs).map(() => bodyOf(procedureId)));
  const readings = places(rounds).map(() => places(runs).map(() => places(MEASUREMENTS).map(reading)));
  await send(warmUp);
  const template = (await select<Template>(pool, TEMPLATE))[0] as Template;
  const ms = await timeInTurns(rounds, {
    http: () => send(bodies.pop()),
    bare: () => inTurn(readings.pop() ?? [], (values) => insertBare(pool, template, values)),
  });
  await Promise.all(senders.map((sender) => sender.close()));
  const [stored] = await select<{ count: number; bytes: number }>(
    pool,
    "SELECT count(*)::int, pg_total_relation_size('measurements')::float8 AS bytes FROM measurements",
  );
  if (stored?.count !== (2 * rounds + 1) * runs * MEASUREMENTS)
    throw new Error(`${stored?.count} measurements were stored`);
  const rate = (taken: number) => Math.round((runs * MEASUREMENTS * 1000) / taken);
  const detail = `${rate(ms.http)} against ${rate(ms.bare)} measurements/s`;
  return [
    { name: `ingest from ${SENDERS} senders`, value: ms.bare / ms.http, unit: "× bare pg", atLeast: 0.5, detail },
    { name: "a stored measurement, with its indexes", value: stored.bytes / stored.count, unit: "bytes" },
  ];
}

async function waveformFigures({ client }: ServeCommand, procedureId: string): Promise<Figure[]> {
  const data = places(WAVEFORM_POINTS).map(reading);
  const measurement = {
    name: "ripple",
    outcome: "PASS" as const,
    x_axis: { data: places(WAVEFORM_POINTS) },
    y_axis: [{ data }],
  };
  const id = randomUUID();
  const storeMs = await timed(() =>
    client.runs.create(runOf(procedureId, { id, phases: [phaseOf("Ripple", [measurement])] })),
  );
  const reads = client.runs.get({ id });
  const readMs = await timed(() => reads);
  const back = (await reads).phases[0]?.measurements[0]?.data_series?.[1]?.data ?? [];
  const changed = data.filter((point, place) => point !== back[place]).length;
  const detail = `stored in ${Math.round(storeMs)} ms, read in ${Math.round(readMs)} ms`;
  return [{ name: "a 1,000,000-point waveform read back", value: changed, unit: "points changed", atMost: 0, detail }];
}

const ingest: Benchmark = async ({ quick }) => {
  const server = await startServe();
  const pool = openPool(await runningPostgresUrl(serverFolder(server.dataFolder)), SENDERS);
  try {
    const { id } = await server.client.procedures.create({ name: "Benchmark" });
    return [
      ...(await ingestFigures(server, pool, id, quick ? 120 : 400, quick ? 3 : 5)),
      ...(await waveformFigures(server, id)),
    ];
  } finally {
    await pool.end();
    await server.stop();
  }
};

export default ingest;
