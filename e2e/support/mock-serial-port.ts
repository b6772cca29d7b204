import type { ControlLines, SerialBinding } from "../../station-agent/devices/index.ts";
import type { ListedPort } from "../../station-agent/devices/transport/usb-port.ts";

/** An adapter with control lines, which a pseudo-terminal lacks, and with the faults that real ones have. */
export class MockAdapter implements SerialBinding {
  ports: ListedPort[] = [];
  /** Each thing that it was told, and when. */
  readonly events: { at: number; what: string }[] = [];
  lines: ControlLines = { dtr: true, rts: true };
  /** Once false, questions fail but a waiting read is told nothing. */
  isPluggedIn = true;
  drainMs = 0;
  onWrite: (bytes: Buffer) => void = () => {};
  say: (bytes: Buffer) => void = () => {};

  async list(): Promise<ListedPort[]> {
    return this.ports;
  }

  async open({ path }: { path: string }) {
    const note = (what: string): void => void this.events.push({ at: performance.now(), what });
    const ask = async (): Promise<void> => {
      if (!this.isPluggedIn) throw new Error("Input/output error");
    };
    note(`open ${path}`);
    return {
      read: (buffer: Buffer) =>
        new Promise<{ bytesRead: number }>((resolve) => {
          this.say = (bytes) => resolve({ bytesRead: bytes.copy(buffer) });
        }),
      write: async (bytes: Buffer) => {
        note("write");
        this.onWrite(bytes);
      },
      set: async (lines: ControlLines) => {
        this.lines = { dtr: true, rts: true, ...lines };
        note(`rts ${this.lines.rts}`);
      },
      get: ask,
      getBaudRate: ask,
      drain: () => new Promise<void>((resolve) => setTimeout(resolve, this.drainMs)),
      flush: async () => note("flush"),
      close: async () => note("close"),
    };
  }
}
