import type { Socket } from "socket.io-client";
import { parseInput } from "../../core/errors/parse-input.ts";
import { type FROM_AGENT, type FromAgent, type StationReport, TO_AGENT, type ToAgent } from "../../core/live/link.ts";
import { errorSchema, replyOf, valueOfReply } from "../../core/live/reply.ts";
import { UPDATE_TIMEOUT_MS } from "../../core/live/screen.ts";
import type { StationView } from "../../core/live/view.ts";
import { readAsset } from "../screen/read-asset.ts";
import type { ScreenSource } from "../screen/screen-source.ts";
import type { ServerConnection } from "./connection.ts";
import { linkSocket } from "./link-socket.ts";
import { RemoteScreens } from "./remote-screens.ts";

/** Each report is a write to the server's database, and a fleet has hundreds of stations. */
const REPORT_GAP_MS = 500;
/** Even an idle station reports, which keeps its clock skew and "last seen" true. */
const IDLE_REPORT_MS = 60_000;
const REFUSED_RETRY_MS = 30_000;
const DROPPED_RETRY_MS = 2000;

type Handlers = { [Event in keyof typeof TO_AGENT]: (message: ToAgent<Event>) => unknown };

export interface LinkOptions {
  server: ServerConnection;
  station: ScreenSource;
  handlers: Pick<Handlers, "assignment" | "start_unit" | "retry_parked">;
  report(): StationReport;
  stateChanged(): void;
  say(line: string): void;
}

/** The agent's end of the link. It keeps trying for as long as the agent runs. */
export class Link {
  state: Exclude<StationView["link"], "none"> = "away";
  private readonly socket: Socket;
  private readonly screens: RemoteScreens;
  private readonly idleReport = setInterval(() => this.report(true), IDLE_REPORT_MS);
  private readonly unsubscribe: () => void;
  private reported = "";
  private reportTimer: NodeJS.Timeout | undefined;
  private reportDueAt = 0;
  private retryTimer: NodeJS.Timeout | undefined;
  private lastSaid = "";

  constructor(private readonly options: LinkOptions) {
    const { server, station } = options;
    this.socket = linkSocket(server);
    this.screens = new RemoteScreens(station, (message) => this.request("screen_update", message));
    this.unsubscribe = station.subscribe({ viewChanged: () => this.reportSoon(), events: () => {} });
    this.listen({
      ...options.handlers,
      open_screen: (message) => this.screens.open(message),
      close_screen: ({ screen }) => this.screens.close(screen),
      command: ({ command, by }) => station.command(command, by),
      read_asset: ({ path }) => readAsset(station.procedureFolder(), path),
    });
    this.followConnection();
    this.socket.connect();
  }

  close(): void {
    this.report(false);
    this.unsubscribe();
    this.socket.off().disconnect();
    this.screens.closeAll();
    clearInterval(this.idleReport);
    clearTimeout(this.reportTimer);
    clearTimeout(this.retryTimer);
  }

  private listen(handlers: Handlers): void {
    for (const event of Object.keys(TO_AGENT) as (keyof Handlers)[]) {
      const handle = handlers[event] as (message: unknown) => unknown;
      this.socket.on(event, async (message: unknown, acknowledge: unknown) => {
        const reply = await replyOf(() => handle(parseInput(TO_AGENT[event], message)));
        if (typeof acknowledge === "function") acknowledge(reply);
      });
    }
  }

  private followConnection(): void {
    const { url } = this.options.server;
    const away = `The server at ${url} is away. Testing goes on, and runs are kept here.`;
    this.socket.on("connect", () => {
      this.enter("connected", `Connected to ${url}.`);
      this.report(true);
    });
    this.socket.on("disconnect", () => {
      this.screens.closeAll();
      this.enter("away", away);
      this.retryUnlessActive(DROPPED_RETRY_MS);
    });
    this.socket.on("connect_error", (error: Error & { data?: unknown }) => {
      const refusal = errorSchema.safeParse(error.data).data;
      const isRefused = refusal && ["unauthenticated", "forbidden", "protocol_mismatch"].includes(refusal.code);
      if (isRefused)
        this.enter("refused", `The server refused this station: ${refusal.message} ${refusal.suggestion ?? ""}`);
      else this.enter("away", away);
      this.retryUnlessActive(isRefused ? REFUSED_RETRY_MS : DROPPED_RETRY_MS);
    });
  }

  /** socket.io tries again by itself only after a fault of the network, and not when the server has said no. */
  private retryUnlessActive(ms: number): void {
    clearTimeout(this.retryTimer);
    if (!this.socket.active) this.retryTimer = setTimeout(() => this.socket.connect(), ms);
  }

  private enter(state: Link["state"], line: string): void {
    if (line !== this.lastSaid) this.options.say(line);
    this.lastSaid = line;
    if (state === this.state) return;
    this.state = state;
    this.options.stateChanged();
  }

  private async request<Event extends keyof typeof FROM_AGENT>(event: Event, message: FromAgent<Event>) {
    return valueOfReply(await this.socket.timeout(UPDATE_TIMEOUT_MS).emitWithAck(event, message));
  }

  private reportSoon(): void {
    this.reportTimer ??= setTimeout(
      () => {
        this.reportTimer = undefined;
        this.report(false);
      },
      Math.max(0, this.reportDueAt - performance.now()),
    );
  }

  private report(evenIfSame: boolean): void {
    if (!this.socket.connected) return;
    const report = this.options.report();
    const substance = JSON.stringify({ ...report, sent_at: 0 });
    if (substance === this.reported && !evenIfSame) return;
    this.reported = substance;
    this.reportDueAt = performance.now() + REPORT_GAP_MS;
    this.request("report", report).catch(() => {
      this.reported = "";
    });
  }
}
