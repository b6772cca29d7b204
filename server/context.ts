import type { Pool } from "pg";
import type { Logger } from "pino";
import type { Server } from "socket.io";
import type { Blobs } from "./blobs/blobs.ts";
import type { PrismaClient } from "./database/generated/client.ts";
import type { Metrics } from "./http/metrics.ts";
import type { Secrets } from "./secrets/secrets.ts";
import type { SigningKey } from "./secrets/signing-key.ts";

/** What every subject of the server is handed. */
export interface ServerContext {
  /** Entities. `db.$transaction` gives the `Transaction` that `audit`, `publish` and `enqueue` take. */
  db: PrismaClient;
  /** Bulk inserts, COPY and analytics. Prisma draws on the same connections. */
  pool: Pool;
  blobs: Blobs;
  /** Reaches the sockets of every server on the database. */
  io: Server;
  log: Logger;
  metrics: Metrics;
  secrets: Secrets;
  signingKey: SigningKey;
  /** `<data>/server`, for scratch files. */
  folder: string;
  /** The public URL, or else the address that this server listens on. No trailing slash. */
  url: string;
  /** A public URL was given, so a proxy in front sets X-Forwarded-For. */
  proxied: boolean;
  /** From JIGLINE_WEBHOOK_ALLOW. The site's settings may allow more. */
  webhookAllow: string[];
  /** Aborted when shutdown begins. */
  stopping: AbortSignal;
}
