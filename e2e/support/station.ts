import { io, type ManagerOptions, type Socket, type SocketOptions } from "socket.io-client";
import type { ScreenCommand } from "../../core/live/commands.ts";
import type { Reply } from "../../core/live/reply.ts";
import { applyUpdate, type ScreenState, type ScreenUpdate } from "../../core/live/screen.ts";
import type { SlotState } from "../../core/run/state.ts";

const PATIENCE_MS = 30_000;

/** Resolves to the first answer of `look` that is neither undefined, null nor false. */
export async function eventually<Value>(
  look: () => Value | Promise<Value>,
): Promise<Exclude<NonNullable<Value>, false>> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    const value = await look();
    if (value !== undefined && value !== null && value !== false) return value as Exclude<NonNullable<Value>, false>;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  throw new Error(`This never came true: ${look}`);
}

/** An operator screen without a browser. It speaks the real protocol, to an agent or to the relay. */
export class TestScreen {
  state!: ScreenState;
  readonly updates: ScreenUpdate[] = [];
  /** An update is acknowledged once this resolves. */
  gate: Promise<unknown> = Promise.resolve();

  private constructor(readonly socket: Socket) {
    socket.on("update", (update: ScreenUpdate, acknowledge: () => void) => {
      this.updates.push(update);
      this.state = applyUpdate(this.state, update) as ScreenState;
      void this.gate.then(() => acknowledge());
    });
  }

  /** Resolves with the first snapshot, and rejects with the `connect_error`. */
  static open(url: string, options: Partial<ManagerOptions & SocketOptions> = {}): Promise<TestScreen> {
    const screen = new TestScreen(
      io(url, { transports: ["websocket"], forceNew: true, reconnection: false, ...options }),
    );
    return new Promise((resolve, reject) => {
      screen.socket.once("update", () => resolve(screen));
      screen.socket.once("connect_error", (error) => {
        screen.close();
        reject(error);
      });
    });
  }

  /** Resolves to `ok`, or to the code of the refusal. */
  async send(command: ScreenCommand): Promise<string> {
    const reply: Reply = await this.socket.emitWithAck("command", command);
    return reply.ok ? "ok" : reply.error.code;
  }

  scan(serial_number: string, slot?: string): Promise<string> {
    return this.send({ type: "identify", slot, values: { serial_number } });
  }

  slotOf(serial: string): SlotState | undefined {
    const slots = this.state.view.slots.map(({ key, run }) =>
      this.state.runs[run ?? ""]?.slots.find((slot) => slot.key === key),
    );
    return slots.find((slot) => slot?.unit?.serial_number === serial);
  }

  /** Waits until the unit's slot takes another. */
  async outcomeOf(serial: string): Promise<string> {
    const { key, verdict } = await eventually(() => this.slotOf(serial)?.verdict && this.slotOf(serial));
    await eventually(() => this.state.view.slots.some((slot) => slot.key === key && !slot.busy));
    return verdict?.outcome ?? "";
  }

  /** The id of the question that waits for an answer about this unit. */
  questionFor(serial: string): Promise<string> {
    return eventually(() => {
      const slot = this.slotOf(serial);
      const prompts = Object.values(this.state.runs).flatMap((run) =>
        slot && run.slots.includes(slot) ? run.prompts : [],
      );
      return prompts.find(({ slot_id, requires_input, answers }) => slot_id === slot?.key && requires_input && !answers)
        ?.request_id;
    });
  }

  async answer(serial: string, values: Record<string, unknown>): Promise<string> {
    return this.send({ type: "answer", request_id: await this.questionFor(serial), values });
  }

  close(): void {
    this.socket.disconnect();
  }
}
