import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import { HOUR_MS } from "../../core/time-units.ts";
import { PrismaClient } from "./generated/client.ts";

const CONNECT_MS = 10_000;
const OLDEST_POSTGRES = 15;

// Prisma reads times as UTC whatever the session's zone, and an answered upload must be on disk.
const SESSION_SETTINGS = "-c timezone=UTC -c synchronous_commit=on -c jit=off";

export function connectionSettings(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    options: SESSION_SETTINGS,
    application_name: "jigline",
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
  };
}

/** A lost connection fails its query and is replaced. Without these listeners it would end the process. */
export function openPool(url: string, max: number): pg.Pool {
  const pool = new pg.Pool({ ...connectionSettings(url), max, idleTimeoutMillis: 60_000 });
  pool.on("error", () => {});
  pool.on("connect", (connection) => connection.on("error", () => {}));
  return pool;
}

export function openPrisma(pool: pg.Pool): PrismaClient {
  // Deleting a procedure with all its runs is one transaction, and may take minutes.
  return new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: CONNECT_MS, timeout: HOUR_MS },
  });
}

const CURES: Record<string, string> = {
  "28P01": "Check the user and password in DATABASE_URL.",
  "28000": "Check the user in DATABASE_URL, and the server's pg_hba.conf.",
  "3D000": "Create the database, or correct its name in DATABASE_URL.",
};

/** Fails with the cause and the cure, and never with the password. */
export async function connectOnce(url: string): Promise<pg.Client> {
  if (!/^postgres(ql)?:\/\//.test(url) || !URL.canParse(url.replace("@/", "@localhost/"))) {
    throw new JiglineError("invalid_argument", "DATABASE_URL is not a Postgres address.", {
      argument: "DATABASE_URL",
      suggestion: "Write it as postgresql://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded.",
    });
  }
  const client = new pg.Client(connectionSettings(url));
  client.on("error", () => {});
  try {
    await client.connect();
    return client;
  } catch (error) {
    const why = messageOf(error) || systemCodeOf(error);
    throw new JiglineError(
      "database_unreachable",
      `Cannot use the database at ${client.host}:${client.port}: ${why}.`,
      {
        suggestion:
          CURES[systemCodeOf(error) ?? ""] ??
          "Start Postgres or correct DATABASE_URL. Without it, Jigline runs its own.",
      },
    );
  }
}

export async function checkSuitable(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major < OLDEST_POSTGRES) {
    throw new JiglineError("database_unusable", `The database is Postgres ${major}.`, {
      suggestion: `Use Postgres ${OLDEST_POSTGRES} or later.`,
    });
  }
  // SQL_ASCII passes UTF-8 through untouched. Any other would refuse a run for one character in it.
  if (encoding !== "UTF8" && encoding !== "SQL_ASCII") {
    throw new JiglineError("database_unusable", `The database's encoding is ${encoding}.`, {
      suggestion: "Create it with ENCODING 'UTF8'.",
    });
  }
}
