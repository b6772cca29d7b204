import type { Socket } from "socket.io-client";
import type { ErrorFields } from "../../../core/errors/error.ts";
import type { ScreenCommand } from "../../../core/live/commands.ts";
import type { Reply } from "../../../core/live/reply.ts";
import { applyUpdate, HEARTBEAT_MS, type ScreenState, type ScreenUpdate } from "../../../core/live/screen.ts";

const SILENCE_MS = 3 * HEARTBEAT_MS;
/** Half a frame. Holding back the acknowledgement makes the station merge values that nobody could have seen. */
const PACE_MS = 8;
const RETRY_MS = 2000;
/** Identifying a unit may wait for the server, or for a deployment to be swapped in. */
const COMMAND_TIMEOUT_MS = 30_000;
const OFFLINE: ErrorFields = { code: "station_offline", message: "The station is not answering." };

export interface LinkState {
  /** The last that was heard. It must not be shown unless `live`. */
  screen?: ScreenState | undefined;
  live: boolean;
  /** Why the connection was turned away. */
  refusal?: ErrorFields | undefined;
}

/** The screen's end of the socket, as a store that React can subscribe to. */
export class StationLink {
  readonly #socket: Socket;
  #state: LinkState = { live: false };
  #changed = (): void => {};
  #silenceTimer: ReturnType<typeof setTimeout> | undefined;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  readonly read = (): LinkState => this.#state;

  readonly subscribe = (changed: () => void): (() => void) => {
    this.#changed = changed;
    this.#socket.on("update", this.#onUpdate).on("disconnect", this.#onLost).on("connect_error", this.#onRefused);
    // Only a new connection gets a snapshot.
    if (this.#socket.connected) this.#socket.disconnect();
    this.connect();
    return () => {
      this.#socket.off("update", this.#onUpdate).off("disconnect", this.#onLost).off("connect_error", this.#onRefused);
      clearTimeout(this.#silenceTimer);
      clearTimeout(this.#retryTimer);
    };
  };

  readonly connect = (): void => {
    if (!this.#socket.active) this.#socket.connect();
  };

  /** Resolves to the refusal, if there is one. Nothing is kept for later: a delayed command could hit another unit. */
  readonly send = async (command: ScreenCommand): Promise<ErrorFields | undefined> => {
    if (!this.#state.live) return OFFLINE;
    try {
      const reply: Reply = await this.#socket.timeout(COMMAND_TIMEOUT_MS).emitWithAck("command", command);
      return reply.ok ? undefined : reply.error;
    } catch {
      return OFFLINE;
    }
  };

  readonly #onUpdate = (update: ScreenUpdate, acknowledge: () => void): void => {
    const screen = applyUpdate(this.#state.screen, update);
    this.#set({ screen, live: screen !== undefined });
    clearTimeout(this.#silenceTimer);
    this.#silenceTimer = setTimeout(() => this.#set({ ...this.#state, live: false }), SILENCE_MS);
    // A hidden tab's timers are slowed, which would look like silence.
    if (document.hidden) acknowledge();
    else setTimeout(acknowledge, PACE_MS);
  };

  readonly #onLost = (): void => {
    this.#set({ ...this.#state, live: false });
    this.#retryLater();
  };

  readonly #onRefused = (error: Error & { data?: ErrorFields }): void => {
    this.#set({ ...this.#state, live: false, refusal: error.data });
    if (error.data?.code !== "pairing_required") this.#retryLater();
  };

  /** socket.io reconnects by itself only after a network fault, and a kiosk has nobody to reload it. */
  #retryLater(): void {
    clearTimeout(this.#retryTimer);
    this.#retryTimer = setTimeout(this.connect, RETRY_MS);
  }

  #set(state: LinkState): void {
    this.#state = state;
    this.#changed();
  }
}
