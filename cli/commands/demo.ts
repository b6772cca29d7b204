import { once } from "node:events";
import { z } from "zod";
import { type Command, defineCommand } from "../command.ts";

const port = z.int().min(0).max(65_535).optional();

const demo = defineCommand({
  name: "demo",
  summary: "Run a server and a station with the example procedures, on simulated hardware.",
  example: "jigline demo",
  effect: "local",
  service: true,
  streams: true,
  input: z.object({
    port: port.describe("Of the dashboard. Default 3000, or any if that is busy."),
    screen_port: port.describe("Of the operator screen. Default 4100, or any if that is busy."),
  }),
  output: z.object({}),
  async run({ port, screen_port: screenPort }, { signal, dataFolder, say, emit }) {
    say("Starting the database, the server and a station…");
    const { startDemo } = await import("../demo/start-demo.ts");
    const { url, signInUrl, screenUrl, leftOut, close } = await startDemo({ dataFolder, port, screenPort, say });
    const lines = [
      ...leftOut,
      "",
      `  Dashboard:        ${signInUrl}`,
      `  Operator screen:  ${screenUrl}`,
      "",
      "Test a unit on the operator screen, then find its run in the dashboard.",
      "The power board has three weeks of simulated history. Its charts show why yield fell.",
      "The dashboard's link signs you in once. Ctrl+C stops everything, and the data is kept.",
    ];
    say(lines.join("\n"));
    emit({ type: "ready", url, sign_in_url: signInUrl, screen_url: screenUrl });
    if (!signal.aborted) await once(signal, "abort");
    await close();
    return {};
  },
  print: () => "Stopped.",
});

export const commands: Command[] = [demo];
