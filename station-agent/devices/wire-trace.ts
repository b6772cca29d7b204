import { ByteStore } from "./byte-store.ts";
import type { DeviceLog } from "./device.ts";

const MOST_SHOWN = 512;
/** Bytes that arrive within this time make one line, so that a slow port does not log each on its own. */
const GATHER_MS = 100;
const ESCAPES: Record<string, string> = { "\r": "\\r", "\n": "\\n", "\t": "\\t" };

/** Text in quotes if it all is, and otherwise hex. `total` counts the bytes that were cut off too. */
export function showBytes(bytes: Buffer, total = bytes.length): string {
  const shown = bytes.subarray(0, MOST_SHOWN);
  const text = shown.toString("latin1");
  const body = /^[ -~\r\n\t]*$/.test(text)
    ? `"${text.replace(/[\r\n\t]/g, (character) => ESCAPES[character] ?? character)}"`
    : shown.toString("hex").replace(/..(?!$)/g, "$& ");
  return total > shown.length ? `${body} … (${total} bytes)` : body;
}

/** Logs what crosses a wire: `>` is sent and `<` is received. */
export class WireTrace {
  readonly #incoming = new ByteStore();
  #total = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly name: string,
    private readonly log: DeviceLog,
  ) {}

  sent(bytes: Buffer): void {
    this.note(`> ${showBytes(bytes)}`);
  }

  received(bytes: Buffer): void {
    this.#incoming.append(bytes.subarray(0, MOST_SHOWN - this.#incoming.length));
    this.#total += bytes.length;
    this.#timer ??= setTimeout(() => this.flush(), GATHER_MS).unref();
  }

  note(text: string): void {
    this.flush();
    this.log.debug(`${this.name} ${text}`);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#total > 0) this.log.debug(`${this.name} < ${showBytes(this.#incoming.take(), this.#total)}`);
    this.#total = 0;
  }
}
