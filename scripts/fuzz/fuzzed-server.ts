import { createClient } from "../../core/api/client.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { ADMIN } from "../../e2e/support/server-command.ts";
import { startServer } from "../../server/start.ts";

/** In this process, so that the caps cover it. */
export async function startFuzzedServer() {
  const firstAdmin = { email: ADMIN.email, apiKey: ADMIN.apiKey };
  const server = await startServer({
    dataFolder: scratchFolder(),
    port: 0,
    dashboard: false,
    logLevel: "error",
    firstAdmin,
  });
  const client = createClient({ url: server.url, apiKey: ADMIN.apiKey });
  return { server, client, procedure_id: (await client.procedures.create({ name: "Inspection" })).id };
}
