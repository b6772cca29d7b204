import { connectOnce } from "../../server/database/connect.ts";
import { runningPostgresUrl } from "../../server/database/embedded/supervisor.ts";
import { serverFolder } from "../../server/database/open.ts";
import type { Figure } from "../benchmark.ts";
import { MEASUREMENTS } from "./model-unit.ts";

const STORED = `
  SELECT (SELECT count(*) FROM runs WHERE id = ANY($1::uuid[]))::int AS found,
    (SELECT count(*) FROM runs)::int AS runs,
    (SELECT count(*) FROM measurements)::int AS measurements,
    pg_total_relation_size('measurements')::float8 AS own_bytes,
    (SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables WHERE schemaname = 'public')::float8 AS all_bytes`;

/** `made` is the id of every run that a station made. */
export async function storedFigures(dataFolder: string, made: string[]): Promise<Figure[]> {
  const database = await connectOnce(await runningPostgresUrl(serverFolder(dataFolder)));
  const { rows } = await database.query(STORED, [made]).finally(() => database.end());
  const { found, runs, measurements, own_bytes, all_bytes } = rows[0];
  const astray = made.length - found + (runs - found);
  const missing = Math.abs(made.length * MEASUREMENTS - measurements);
  return [
    { name: "Runs lost or doubled", value: astray, unit: "runs", atMost: 0, detail: `of ${made.length}` },
    { name: "Measurements lost or doubled", value: missing, unit: "rows", atMost: 0, detail: `of ${measurements}` },
    {
      name: "Stored for each measurement, in all tables and indexes",
      value: all_bytes / measurements,
      unit: "bytes",
      detail: `${(own_bytes / measurements).toFixed(0)} in its own table and indexes`,
    },
  ];
}
