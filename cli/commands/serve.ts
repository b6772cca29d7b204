import { once } from "node:events";
import { z } from "zod";
import { defineCommand } from "../command.ts";

const serve = defineCommand({
  name: "serve",
  summary: "Run the server: the dashboard, the REST API and the stations' sockets, on one port.",
  example: "jigline serve --port 3000",
  effect: "local",
  service: true,
  streams: true,
  input: z.object({
    port: z.int().min(0).max(65535).default(3000).describe("The port to listen on. 0 takes a free one."),
    host: z.string().default("127.0.0.1").describe("The address to listen on. 0.0.0.0 opens it to the network."),
    public_url: z.string().optional().describe("The address of a proxy in front of it. Also JIGLINE_PUBLIC_URL."),
  }),
  output: z.object({}),
  async run({ port, host, public_url }, io) {
    const { signal, dataFolder } = io;
    const [{ optionsFromEnvironment }, { startServer }] = await Promise.all([
      import("../../server/environment.ts"),
      import("../../server/start.ts"),
    ]);
    const options = optionsFromEnvironment({ ...process.env, ...(public_url && { JIGLINE_PUBLIC_URL: public_url }) });
    const { url, setupLink, close } = await startServer({ ...options, dataFolder, port, host });
    io.say(`Jigline is ready at ${url}`);
    if (setupLink) io.say(`Create the first admin with this one-time link:\n${setupLink}`);
    io.emit({ type: "ready", url, setup_url: setupLink ?? null });
    if (!signal.aborted) await once(signal, "abort");
    await close();
    return {};
  },
  print: () => "Stopped.",
});

export const commands = [serve];
