import { randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { scratchFolder } from "./scratch.ts";

const ADDRESS_VARIABLE = "JIGLINE_TEST_POSTGRES";

function urlOf(server: string, database: string): string {
  return new URL(database, server).href;
}

async function execute(url: string, statement: string): Promise<void> {
  const { connectOnce } = await import("../../server/database/connect.ts");
  const client = await connectOnce(url);
  await client.query(statement).finally(() => client.end());
}

/** A Postgres whose database `migrated` is ready to be copied. TEST_DATABASE_URL names a throwaway one to use. */
async function startTemplate() {
  const { startPostgres } = await import("../../server/database/embedded/supervisor.ts");
  const { migrate } = await import("../../server/database/migrate.ts");
  const url = process.env.TEST_DATABASE_URL;
  const settings = ["fsync=off", "max_connections=400"];
  const postgres = url ? { url, stop: async () => {} } : await startPostgres(scratchFolder(), { settings });
  await execute(postgres.url, "CREATE DATABASE migrated");
  await migrate(urlOf(postgres.url, "migrated"));
  return postgres;
}

/** The address of a new database in the test run's one Postgres. */
export async function freshDatabase({ empty = false } = {}): Promise<string> {
  const keeper = process.env[ADDRESS_VARIABLE];
  if (!keeper) throw new Error("e2e/support/postgres.ts must be among the global set-ups");
  const response = await fetch(keeper);
  const server = await response.text();
  if (!response.ok) throw new Error(server);
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await execute(server, `CREATE DATABASE ${name} TEMPLATE ${empty ? "template0" : "migrated"}`);
  return urlOf(server, name);
}

/** A global set-up. Postgres starts when a test first asks for a database, so a run without one pays nothing. */
export default async function keepPostgres(): Promise<() => Promise<void>> {
  let started: ReturnType<typeof startTemplate> | undefined;
  const keeper = http.createServer((_request, response) => {
    started ??= startTemplate();
    started.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(keeper.listen(0, "127.0.0.1"), "listening");
  process.env[ADDRESS_VARIABLE] = `http://127.0.0.1:${(keeper.address() as AddressInfo).port}`;
  return async () => {
    keeper.close().closeAllConnections();
    await (await started)?.stop();
  };
}
