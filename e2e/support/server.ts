import { randomUUID } from "node:crypto";
import { type Client, type ClientOptions, createClient } from "../../core/api/client.ts";
import { isDownload, type Operation } from "../../core/api/operation.ts";
import type { Role } from "../../core/api/rules.ts";
import { OPERATION_NAMES, OPERATIONS } from "../../core/api/table.ts";
import { SYSTEM } from "../../server/accounts/actor.ts";
import { createKey } from "../../server/accounts/keys.ts";
import { signInLink } from "../../server/accounts/links.ts";
import { createUser } from "../../server/accounts/users.ts";
import { type RunningServer, type ServerOptions, startServer } from "../../server/start.ts";
import { freshDatabase } from "./postgres.ts";
import { scratchFolder } from "./scratch.ts";
import { ADMIN } from "./server-command.ts";

export interface TestCaller {
  id: string;
  key: string;
  keyId: string;
  client: Client;
}

export interface TestServer extends RunningServer {
  databaseUrl: string;
  /** The admin's. Its key is `ADMIN.apiKey`. */
  client: Client;
  addUser(role: Role): Promise<TestCaller & { email: string }>;
  addStation(procedureIds?: string[]): Promise<TestCaller>;
  /** The Cookie header of a new session. */
  cookieOf(email: string): Promise<string>;
}

/** A client that fails the test on any answer that breaks its operation's output schema. */
export function checkedClient(options: ClientOptions): Client {
  const client = createClient(options);
  const subjects = client as unknown as Record<string, Record<string, unknown>>;
  const call = client.call as (name: string, ...args: unknown[]) => Promise<unknown>;
  for (const name of OPERATION_NAMES) {
    const { output }: Operation = OPERATIONS[name];
    const [subject, verb] = name.split(".") as [string, string];
    Object.assign(subjects[subject] as object, {
      async [verb](...args: unknown[]) {
        const answer = await call(name, ...args);
        if (!isDownload(output)) output.parse(answer);
        return answer;
      },
    });
  }
  return client;
}

/** A server in this process, on a database of its own, with no dashboard unless asked. Start one for a whole file. */
export async function startTestServer(options: Partial<ServerOptions> = {}): Promise<TestServer> {
  const databaseUrl = options.databaseUrl ?? (await freshDatabase());
  const firstAdmin = { email: ADMIN.email, apiKey: ADMIN.apiKey };
  const defaults = { dataFolder: scratchFolder(), port: 0, dashboard: false, logLevel: "error", firstAdmin } as const;
  const server = await startServer({ ...defaults, ...options, databaseUrl });
  const { url, context } = server;

  async function callerOf(id: string, holder: { user_id: string } | { station_id: string }): Promise<TestCaller> {
    const { id: keyId, key } = await createKey(context.db, SYSTEM, { ...holder, name: "Test" });
    return { id, key, keyId, client: checkedClient({ url, apiKey: key }) };
  }

  return {
    ...server,
    databaseUrl,
    client: checkedClient({ url, apiKey: ADMIN.apiKey }),
    async addUser(role) {
      const { id, email } = await createUser(
        context.db,
        { email: `${role}-${randomUUID()}@example.com`, role },
        SYSTEM,
      );
      return { ...(await callerOf(id, { user_id: id })), email };
    },
    async addStation(procedureIds = []) {
      const procedures = { create: procedureIds.map((procedure_id) => ({ procedure_id })) };
      const { id } = await context.db.station.create({
        data: { name: `Station ${randomUUID().slice(0, 8)}`, procedures },
      });
      return callerOf(id, { station_id: id });
    },
    async cookieOf(email) {
      const response = await fetch(await signInLink({ db: context.db, url }, email), { redirect: "manual" });
      return response.headers
        .getSetCookie()
        .map((cookie) => cookie.split(";")[0])
        .join("; ");
    },
  };
}
