import type { z } from "zod";
import type { scpiConfig } from "../../../core/format/schema/driver-schema.ts";
import type { DeviceContext } from "../device.ts";
import { DeviceError, misuse } from "../device-error.ts";
import { type FrameDecoder, FrameFault } from "../framing/framing.ts";
import { terminatorBytes } from "../framing/line.ts";
import { Link } from "../link.ts";
import { MessageQueue } from "../notifier/message-queue.ts";
import { timedOut, within } from "../timing.ts";
import { showBytes } from "../wire-trace.ts";
import { type ScpiMessage, scpiDecoder } from "./message-reader.ts";
import { answers, OwedReplies } from "./owed-replies.ts";
import { encodeBlock, splitOutsideQuotes } from "./values.ts";

export type ScpiSettings = z.output<typeof scpiConfig>;

const SCPI_PORT = 5025;
const MOST_UNREAD = 64;
const NO_ANSWER =
  "An instrument ignores a query that it does not know, so read its errors. Check write_terminator and read_terminator too.";

function isQuery(command: string): boolean {
  return splitOutsideQuotes(command, "?").length > 1;
}

/** Pairs each query with its own answer. `send`, `ask` and `read` are called inside `turn`. */
export class Conversation {
  readonly link: Link;
  readonly #inbox = new MessageQueue<ScpiMessage | FrameFault>(MOST_UNREAD);
  readonly #owed = new OwedReplies();
  readonly #reconnects: boolean;
  readonly #readTerminator: Buffer;
  readonly #writeTerminator: Buffer;
  #echoes: string[] = [];
  #unread: string | undefined;
  #decode: FrameDecoder<ScpiMessage>;

  constructor(
    private readonly settings: ScpiSettings,
    context: DeviceContext,
  ) {
    this.#readTerminator = terminatorBytes(settings.read_terminator);
    this.#writeTerminator = terminatorBytes(settings.write_terminator);
    this.#decode = this.#newDecoder();
    const listener = { data: (bytes: Buffer) => this.#take(bytes), restart: () => this.#restart() };
    this.link = new Link(settings, { port: SCPI_PORT }, context, listener);
    this.#reconnects = settings.resync ? settings.resync === "reconnect" : this.link.transport.isSocket;
    if (this.#reconnects && !this.link.transport.isSocket) {
      throw misuse("Opening a serial port again does not stop a late reply.", 'Leave out "resync".');
    }
  }

  /** A query has been written, and its answer not yet read. */
  get awaitsRead(): boolean {
    return this.#unread !== undefined;
  }

  /** Any turn but one that `reads` gives up on the answers that are still owed. */
  turn<T>(outer: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>, reads = false): Promise<T> {
    return this.link.inTurn(outer, async (signal) => {
      if (!reads) this.#unread = undefined;
      if (this.#reconnects && !this.#owed.isEmpty && !this.awaitsRead) await this.link.disconnect();
      return this.link.connected(signal, work);
    });
  }

  /** Only a query waits for late replies, so a command that makes the bench safe goes out whatever came before. */
  async send(command: string, ms: number, signal: AbortSignal, block?: Uint8Array): Promise<void> {
    const bytes = this.#encode(command, block);
    await (isQuery(command) ? this.#pose(command, bytes, ms, signal) : this.#writeInTime(command, bytes, ms, signal));
  }

  async ask(query: string, ms: number, signal: AbortSignal): Promise<ScpiMessage> {
    await this.#pose(query, this.#encode(query), ms, signal);
    return this.read(ms, signal);
  }

  async read(ms: number, signal: AbortSignal): Promise<ScpiMessage> {
    const query = this.#unread;
    if (query === undefined)
      throw misuse("No query is waiting for its answer.", "Write one just before, or use query.");
    this.#unread = undefined;
    const late = timedOut(`${this.link.name} did not answer "${query}"`, ms, NO_ANSWER);
    const reply = this.#usable(
      query,
      await within(ms, signal, late, (limited) => this.#inbox.take({ signal: limited })),
    );
    this.#owed.clear();
    return reply;
  }

  async #pose(query: string, bytes: Buffer, ms: number, signal: AbortSignal): Promise<void> {
    if (!this.#owed.isEmpty) await this.#getInStep(Math.max(ms, this.settings.timeout), signal);
    this.#inbox.drain();
    // The start of a message that nobody asked for must not become the start of the answer.
    if (this.#echoes.length === 0) this.#decode = this.#newDecoder();
    this.#owed.addQuery();
    await this.#writeInTime(query, bytes, ms, signal);
    this.#unread = query;
  }

  #writeInTime(command: string, bytes: Buffer, ms: number, signal: AbortSignal): Promise<void> {
    const late = timedOut(`${this.link.name} did not take "${command}"`, ms);
    return within(ms, signal, late, (limited) => this.#write(bytes, limited));
  }

  #usable(query: string, reply: ScpiMessage | FrameFault): ScpiMessage {
    if (!(reply instanceof FrameFault)) return reply;
    throw new DeviceError("bad_reply", `The answer of ${this.link.name} to "${query}" is unusable: ${reply.reason}.`, {
      suggestion: "Ask for a block with a length, and raise max_length if it is large.",
    });
  }

  /** Sends markers until their answers prove that no older one is on its way. */
  async #getInStep(ms: number, signal: AbortSignal): Promise<void> {
    const late = timedOut(
      `${this.link.name} left a query unanswered, and has not caught up`,
      ms,
      "Check the instrument.",
    );
    try {
      await within(ms, signal, late, async (limited) => {
        while (!this.#owed.isEmpty) await this.#askMarker(limited);
      });
    } catch (error) {
      // A block that was cut off would swallow every later answer.
      this.#decode = this.#newDecoder();
      throw error;
    }
  }

  async #askMarker(signal: AbortSignal): Promise<void> {
    const marker = this.#owed.nextMarker();
    this.#inbox.drain();
    this.#owed.addMarker(marker);
    await this.#write(this.#encode(marker), signal);
    for (;;) {
      const reply = await this.#inbox.take({ signal });
      if (!(reply instanceof FrameFault) && answers(marker, reply.text)) return;
    }
  }

  #encode(command: string, block?: Uint8Array): Buffer {
    if (typeof command !== "string" || command.trim() === "") throw misuse("A SCPI command must be text.");
    const text = command.replace(/[\r\n]+$/, "");
    if (/[^\t -\xff]/.test(text) || text.includes(this.settings.write_terminator)) {
      const shown = showBytes(Buffer.from(text));
      throw misuse(`The command ${shown} has a line ending or a character that SCPI lacks.`, "Join commands with ;");
    }
    return Buffer.concat([
      Buffer.from(text, "latin1"),
      block ? encodeBlock(block) : Buffer.alloc(0),
      this.#writeTerminator,
    ]);
  }

  #write(bytes: Buffer, signal: AbortSignal): Promise<void> {
    if (this.settings.echo) {
      const [echo] = this.#newDecoder(this.#writeTerminator)(bytes);
      if (echo && "text" in echo) this.#echoes = [...this.#echoes.slice(-MOST_UNREAD), echo.text.trim()];
    }
    return this.link.write(bytes, signal);
  }

  #take(bytes: Buffer): void {
    for (const message of this.#decode(bytes)) {
      const text = message instanceof FrameFault ? "" : message.text.trim();
      const echo = this.#echoes.indexOf(text);
      this.#echoes.splice(0, echo + 1);
      if (echo >= 0) continue;
      this.#owed.settle(text);
      this.#inbox.push(message);
    }
  }

  #restart(): void {
    this.#decode = this.#newDecoder();
    this.#echoes = [];
    this.#unread = undefined;
    if (this.#reconnects) this.#owed.clear();
  }

  #newDecoder(terminator = this.#readTerminator): FrameDecoder<ScpiMessage> {
    const { max_length: maxLength, block_terminator: blockTerminator } = this.settings;
    return scpiDecoder({ terminator, maxLength, blockTerminator });
  }
}
