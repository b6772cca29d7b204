import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import fc from "fast-check";
import type { Socket } from "socket.io-client";
import { errorFields } from "../../../core/errors/error.ts";
import type { ScreenCommand } from "../../../core/live/commands.ts";
import { LINK_NAMESPACE, type StationReport, type TO_AGENT } from "../../../core/live/link.ts";
import { replySchema } from "../../../core/live/reply.ts";
import { RELAY_NAMESPACE } from "../../../core/live/screen.ts";
import { questionProcedure } from "../../../e2e/station/question-procedure.ts";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { ADMIN } from "../../../e2e/support/server-command.ts";
import { eventually, TestScreen } from "../../../e2e/support/station.ts";
import { agentRoom, askRoom } from "../../../server/live/ask.ts";
import { startAgent } from "../../../station-agent/agent/agent.ts";
import { folderSource } from "../../../station-agent/agent/folder-source.ts";
import { connectTo } from "../../../station-agent/link/connection.ts";
import { linkSocket } from "../../../station-agent/link/link-socket.ts";
import { releaseSource } from "../../../station-agent/releases/release-source.ts";
import { damagedValue } from "../damaged-value.ts";
import { startFuzzedServer } from "../fuzzed-server.ts";
import type { Target } from "../target.ts";

const ANSWER_MS = 60_000;
const AT = "2026-03-02T08:00:00.000Z";

type Route = "screen to agent" | "screen to relay" | "agent to server" | "server to agent";
type Message = [route: Route, event: string, payload: unknown];

const COMMANDS: ScreenCommand[] = [
  { type: "identify", slot: "default", values: { serial_number: "F-1", part_number: "P-1" } },
  { type: "identify", values: { serial_number: "F-2" } },
  { type: "answer", request_id: "1", values: { good: "yes" } },
  { type: "sign_in", operator: "1", pin: "0042" },
  { type: "select_procedure", id: "Inspection" },
  { type: "run_again", slot: "default" },
  { type: "abort" },
];

function reportAbout(procedure_id: string): StationReport {
  const run = { serial_number: "F-1", outcome: "FAIL" } as const;
  const pending = { deployment_id: randomUUID(), state: "failed", error: "No room" } as const;
  return {
    ...{ sent_at: Date.parse(AT), queued_runs: 1, parked_count: 1, operator: "Operator 1", problem: null },
    parked_runs: [{ ...run, id: "1", parked_at: AT, reason: "Refused" }],
    units: [{ ...run, slot: "1", procedure: "Inspection", started_at: AT }],
    releases: [{ procedure_id, active_deployment_id: randomUUID(), pending }],
    shift: { since: AT, pass: 1, fail: 1, other: 0 },
  };
}

function ordersAbout(id: string): Record<keyof typeof TO_AGENT, object> {
  const operators = [{ id: "1", name: "Operator 1", pin_digest: "00" }];
  return {
    assignment: {
      name: "Bench",
      procedures: [{ id, name: "Inspection", deployment: null }],
      operators,
      operator_salt: "",
    },
    open_screen: { screen: "1", can_control: true, asset_base: "/" },
    close_screen: { screen: "1" },
    command: { command: COMMANDS[0], by: "Operator 1" },
    start_unit: { procedure_id: id, values: { serial_number: "F-3" } },
    read_asset: { path: "images/board.svg" },
    retry_parked: { run_ids: ["1"] },
  };
}

function messagesAbout(procedureId: string): fc.Arbitrary<Message> {
  const of = (route: Route, event: string, ...samples: unknown[]) =>
    damagedValue(samples).map((payload): Message => [route, event, payload]);
  const orders = Object.entries(ordersAbout(procedureId)).map(([event, order]) => of("server to agent", event, order));
  return fc.oneof(
    of("screen to agent", "command", ...COMMANDS),
    of("screen to relay", "command", ...COMMANDS),
    of("agent to server", "report", reportAbout(procedureId)),
    of("agent to server", "screen_update", { screen: "1", update: { now: 1 } }),
    fc.oneof(...orders),
  );
}

/** A real server and agent answer every message, never with a fault of their own, and stay connected. */
export async function socketsTarget(): Promise<Target<Message>> {
  const { server, client, procedure_id } = await startFuzzedServer();
  const { id } = await client.stations.create({ name: "Real", procedure_id });
  const { token } = await client.stations.create_token({ id });
  const sources = [releaseSource, folderSource(scratchFolder(questionProcedure()))];
  const agent = await startAgent({
    dataFolder: scratchFolder(),
    port: 0,
    server: server.url,
    token,
    sources,
    say() {},
  });
  const impostor = await client.stations.create({ name: "Fuzzed", procedure_id });
  const link = linkSocket(connectTo(server.url, (await client.stations.create_key(impostor)).key, { host_names: [] }));
  link.connect();
  await eventually(() => link.connected && agent.station.view().link === "connected");
  const local = await TestScreen.open(agent.url);
  const remote = await TestScreen.open(server.url + RELAY_NAMESPACE, { auth: { station_id: id, token: ADMIN.apiKey } });

  const over = (socket: Socket) => (event: string, payload: unknown) =>
    socket.timeout(ANSWER_MS).emitWithAck(event, payload);
  const routes: Record<Route, ReturnType<typeof over>> = {
    "screen to agent": over(local.socket),
    "screen to relay": over(remote.socket),
    "agent to server": over(link),
    async "server to agent"(event, payload) {
      const asked = await askRoom(server.context.io.of(LINK_NAMESPACE), agentRoom(id), [event, payload], ANSWER_MS);
      return typeof asked === "object" ? asked.answer : { error: errorFields(`The agent was ${asked}.`) };
    },
  };
  return {
    inputs: messagesAbout(procedure_id),
    async check([route, event, payload]) {
      const reply = replySchema.parse(await routes[route](event, payload));
      assert.ok(reply.ok || reply.error.code !== "internal", reply.ok ? "" : reply.error.message);
      // What a station says is shown to people, who must still get their page.
      if (reply.ok && event === "report") await client.stations.get(impostor);
      for (const screen of [local, remote]) screen.updates.length = 0;
      return reply.ok ? "accepted" : "refused";
    },
    async close() {
      for (const each of [local, remote, link]) each.close();
      await agent.close();
      await server.close();
    },
  };
}
