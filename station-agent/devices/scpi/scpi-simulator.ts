import { messageOf } from "../../../core/errors/error.ts";
import { FrameFault } from "../framing/framing.ts";
import { terminatorBytes } from "../framing/line.ts";
import { type Send, type Session, Simulator } from "../simulator.ts";
import { headerPattern } from "./header-pattern.ts";
import { type ScpiMessage, scpiDecoder } from "./message-reader.ts";
import type { QueuedError } from "./scpi.ts";
import { encodeBlock, quoteScpi, splitOutsideQuotes, unquoteScpi } from "./values.ts";

/** Infinities and NaN go out as SCPI's overload numbers, and bytes as a block. */
export type ScpiAnswer = string | number | boolean | readonly number[] | Uint8Array;

/** What a query's handler returns is its answer. What a handler throws is queued as an execution error. */
export type ScpiHandler = (parameters: string[], blocks: Buffer[]) => unknown;

export interface ScpiSimulatorOptions {
  /** The answer to `*IDN?`. */
  identity?: string;
  /** By header, as manuals write it: `MEASure:VOLTage[:DC]?`. These outrank the common commands. */
  commands?: Record<string, ScpiHandler | ScpiAnswer>;
  /** After each answer. Default LF. */
  terminator?: string;
  echo?: boolean;
}

const ERROR_QUEUE_SIZE = 20;
const MOST_WAITING = 10_000;
const INCOMING = { terminator: Buffer.from("\n"), maxLength: 16 * 1024 * 1024, blockTerminator: true };

function numberText(value: number): string {
  if (Number.isNaN(value)) return "+9.91E+37";
  if (!Number.isFinite(value)) return value > 0 ? "+9.9E+37" : "-9.9E+37";
  return Number.isSafeInteger(value) ? String(value) : value.toExponential().toUpperCase();
}

function answerBytes(answer: unknown): Buffer {
  if (answer instanceof Uint8Array) return encodeBlock(answer);
  if (typeof answer === "string") return Buffer.from(answer, "latin1");
  return Buffer.from([answer].flat().map(Number).map(numberText).join(","));
}

/** An instrument with an error queue, the common commands, and yours. */
export class ScpiSimulator extends Simulator {
  readonly #handlers: { pattern: RegExp; handle: ScpiHandler }[] = [];
  readonly #terminator: Buffer;
  readonly #echo: boolean;
  #errors: QueuedError[] = [];

  constructor({ identity = "Jigline,Simulator,0,1.0", commands = {}, ...line }: ScpiSimulatorOptions = {}) {
    super("SCPI simulator");
    this.#terminator = terminatorBytes(line.terminator ?? "\n");
    this.#echo = line.echo ?? false;
    const common = {
      "*IDN?": identity,
      "*OPC?": 1,
      "*TST?": 0,
      "*RST": "",
      "*WAI": "",
      "*CLS": () => this.#errors.splice(0),
      "SYSTem:ERRor[:NEXT]?": () => {
        const { code, message } = this.#errors.shift() ?? { code: 0, message: "No error" };
        return `${code < 0 ? "" : "+"}${code},${quoteScpi(message)}`;
      },
    };
    for (const [header, handler] of Object.entries({ ...common, ...commands })) this.on(header, handler);
  }

  /** Adds a command, or replaces one. A handler may be async, which holds up the commands after it. */
  on(header: string, handler: ScpiHandler | ScpiAnswer): this {
    const handle = typeof handler === "function" ? handler : () => handler;
    this.#handlers.unshift({ pattern: headerPattern(header), handle });
    return this;
  }

  queueError(code: number, message: string): void {
    if (this.#errors.length < ERROR_QUEUE_SIZE) this.#errors.push({ code, message });
    else this.#errors = this.#errors.with(-1, { code: -350, message: "Queue overflow" });
  }

  protected attach(send: Send): Session {
    const decode = scpiDecoder(INCOMING);
    let previous = Promise.resolve();
    let waiting = 0;
    return (bytes) => {
      if (this.#echo) send(bytes);
      for (const message of decode(bytes)) {
        if (message instanceof FrameFault || waiting >= MOST_WAITING) {
          this.queueError(-363, "Input buffer overrun");
          continue;
        }
        waiting++;
        previous = previous.then(() => this.#execute(message, send)).finally(() => waiting--);
      }
    };
  }

  async #execute({ text, blocks }: ScpiMessage, send: Send): Promise<void> {
    const answers: Buffer[] = [];
    let branch = "";
    for (const command of splitOutsideQuotes(text, ";").filter((part) => part.trim() !== "")) {
      const [, written = "", rest = ""] = command.trim().match(/^(\S+)\s*(.*)$/s) ?? [];
      // After a semicolon, a header with no leading colon goes on from the branch of the one before it.
      const header = /^[:*]/.test(written) ? written.replace(/^:/, "") : branch + written;
      if (!header.startsWith("*")) branch = header.slice(0, header.lastIndexOf(":") + 1);
      const answer = await this.#run(header, rest ? splitOutsideQuotes(rest, ",").map(unquoteScpi) : [], blocks);
      if (header.endsWith("?") && answer !== undefined) answers.push(Buffer.from(";"), answerBytes(answer));
    }
    if (answers.length > 0) send(Buffer.concat([...answers.slice(1), this.#terminator]));
  }

  async #run(header: string, parameters: string[], blocks: Buffer[]): Promise<unknown> {
    const handler = this.#handlers.find(({ pattern }) => pattern.test(header));
    try {
      return handler ? await handler.handle(parameters, blocks) : this.queueError(-113, "Undefined header");
    } catch (error) {
      return this.queueError(-200, `Execution error;${messageOf(error).replace(/\s+/g, " ")}`);
    }
  }
}
