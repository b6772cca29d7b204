import type { Server as HttpServer } from "node:http";
import type { Logger } from "pino";
import { Server } from "socket.io";
import { openPool } from "../database/connect.ts";

const LARGEST_MESSAGE_BYTES = 32 * 1024 * 1024;

/** Given a database that other servers may share, rooms and broadcasts span them all. */
export async function openSockets(sharedDatabaseUrl: string | undefined, log: Logger) {
  // A client has this long to prove who it is.
  const io = new Server({ serveClient: false, maxHttpBufferSize: LARGEST_MESSAGE_BYTES, connectTimeout: 10_000 });
  const attach = (server: HttpServer) => io.attach(server);
  if (!sharedDatabaseUrl) return { io, attach, disconnect: async () => {} };
  const { createAdapter } = await import("@socket.io/postgres-adapter");
  // Its own connections, so that live screens do not queue behind uploads.
  const pool = openPool(sharedDatabaseUrl, 4);
  io.adapter(createAdapter(pool, { errorHandler: (error) => log.warn({ err: error }, "the socket adapter failed") }));
  return { io, attach, disconnect: () => pool.end() };
}
