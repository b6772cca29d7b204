import { once } from "node:events";
import { z } from "zod";
import { type Command, defineCommand } from "../command.ts";

const agentFlags = z.object({
  server: z.string().optional().describe("The server's address. Needed once, or when the server has moved."),
  token: z.string().optional().describe("From the station's page in the dashboard. It enrols this agent, once."),
  port: z.int().min(0).max(65_535).optional().describe("Of the operator screen. Default 4100, or any if that is busy."),
  host: z.string().min(1).optional().describe("Default 127.0.0.1. Beyond loopback, screens need the pairing code."),
  procedure: z.array(z.string().min(1)).default([]).describe("A local procedure to offer beside the deployments."),
  plug_tags: z.string().optional().describe("Picks among plugs that share a key, in place of station.yaml's."),
});

const station = defineCommand({
  name: "station",
  summary: "Run the station agent: it serves the operator screen, tests units and uploads their runs.",
  example: "jigline station --server https://jigline.example.com --token TOKEN",
  effect: "hardware",
  service: true,
  streams: true,
  input: agentFlags,
  output: z.object({}),
  async run({ procedure, plug_tags, ...flags }, io) {
    const { signal, dataFolder, say } = io;
    const { startAgent } = await import("../../station-agent/agent/agent.ts");
    const { folderSource } = await import("../../station-agent/agent/folder-source.ts");
    const { releaseSource } = await import("../../station-agent/releases/release-source.ts");
    const sources = [releaseSource, ...procedure.map(folderSource)];
    const plugTags = plug_tags === undefined ? undefined : [plug_tags];
    const agent = await startAgent({ ...flags, dataFolder, sources, plugTags, say });
    say(`Operator screen: ${agent.url}`);
    if (agent.network) say(`From other computers: ${agent.network.url}, pairing code ${agent.network.pairingCode}`);
    if (agent.station.view().link === "none")
      say("Not enrolled: runs are kept here until it is, with --server and --token.");
    io.emit({ type: "ready", url: agent.url, pairing_code: agent.network?.pairingCode });
    if (!signal.aborted) await once(signal, "abort");
    if (agent.station.isTesting) say("Aborting the units under test. Their teardown runs first.");
    await agent.close();
    return {};
  },
  print: () => "The station has stopped.",
});

const install = defineCommand({
  name: "station install",
  summary: "Write a systemd unit that keeps the agent running, and enrol it if a token is given.",
  example: "jigline station install --server https://jigline.example.com --token TOKEN --run-as tester",
  effect: "local",
  terminalOnly: true,
  input: agentFlags.extend({
    run_as: z
      .string()
      .regex(/^[\w][\w.@-]*$/)
      .optional()
      .describe("Write a system unit that runs as this account. Without it, anyone but root gets a user unit."),
    output: z.string().min(1).optional().describe("The file to write. Default: in systemd's own folder."),
  }),
  output: z.object({ file: z.string(), next: z.array(z.string()) }),
  async run({ procedure: procedures, plug_tags: plugTags, run_as: runAs, ...flags }, { dataFolder }) {
    const { installService } = await import("../../station-agent/agent/install-service.ts");
    return installService({ ...flags, dataFolder, procedures, plugTags, runAs });
  },
  print: ({ file, next }) =>
    [`Wrote ${file}. To start the agent now and at every boot:`, ...next.map((line) => `  ${line}`)].join("\n"),
});

export const commands: Command[] = [station, install];
