import { type Client, createClient } from "../../core/api/client.ts";
import { type RunningCommand, startJigline } from "./command.ts";
import { scratchFolder } from "./scratch.ts";

export const ADMIN = { email: "admin@example.com", password: "a password for tests", apiKey: "an-api-key-for-tests" };

export const ADMIN_ENVIRONMENT = {
  JIGLINE_ADMIN_EMAIL: ADMIN.email,
  JIGLINE_ADMIN_PASSWORD: ADMIN.password,
  JIGLINE_API_KEY: ADMIN.apiKey,
};

export interface ServeOptions {
  dataFolder?: string;
  /** Default: the embedded Postgres. `freshDatabase()` is quicker. */
  databaseUrl?: string;
  port?: number;
  env?: Record<string, string>;
}

export interface ServeCommand extends RunningCommand {
  url: string;
  dataFolder: string;
  /** The admin's. */
  client: Client;
}

export function spawnServe({
  dataFolder = scratchFolder(),
  databaseUrl = "",
  port = 0,
  env,
}: ServeOptions = {}): RunningCommand {
  return startJigline(["serve", "--port", String(port), "--data", dataFolder], {
    env: { ...process.env, ...ADMIN_ENVIRONMENT, DATABASE_URL: databaseUrl, ...env },
  });
}

/** The built `jigline serve`, once it is ready, with `ADMIN` as its first admin. */
export async function startServe({
  dataFolder = scratchFolder(),
  ...options
}: ServeOptions = {}): Promise<ServeCommand> {
  const command = spawnServe({ dataFolder, ...options });
  const url = (await command.waitFor(/ready at (\S+)\n/))[1] as string;
  return { ...command, url, dataFolder, client: createClient({ url, apiKey: ADMIN.apiKey }) };
}
