/** The far ends that driver tests talk to. Each is cleaned up when its test ends. */
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { onTestFinished } from "vitest";
import type { Connection, DeviceLog, FrameDecoder, Receiver, Transport } from "../../station-agent/devices/index.ts";
import { startProgram } from "./command.ts";
import { scratchFolder } from "./scratch.ts";

export const SEED = 20_261_220;

export function closedAfter<Closable extends { close(): unknown }>(closable: Closable): Closable {
  onTestFinished(async () => void (await closable.close()));
  return closable;
}

/** Two pseudo-terminals joined as by a null-modem cable. Give the same `folder` to plug it in again. */
export async function serialCable(folder = scratchFolder()) {
  const [near = "", far = ""] = ["near", "far"].map((name) => path.join(folder, name));
  const socat = startProgram("socat", ["-d", "-d", `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`]);
  const unplug = async (): Promise<void> => void (await socat.stop());
  onTestFinished(unplug);
  await socat.waitFor(/starting data transfer/);
  return { near, far, folder, unplug };
}

export async function loopbackServer(serve: (socket: net.Socket) => void): Promise<{ host: string; port: number }> {
  const sockets: net.Socket[] = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    serve(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { host: "127.0.0.1", port: (server.address() as net.AddressInfo).port };
}

/** A wire whose far end the test plays, byte for byte. Like a serial port, it outlasts its connections. */
export class ScriptedWire implements Transport {
  readonly name = "wire";
  readonly isSocket = false;
  readonly written: Buffer[] = [];
  #receiver: Receiver | undefined;

  constructor(public answer: (request: Buffer) => Buffer | string | undefined = () => undefined) {}

  /** One byte at a time, the hardest way for a parser. */
  say(reply: Buffer | string): void {
    for (const byte of Buffer.from(reply)) this.#receiver?.data(Buffer.from([byte]));
  }

  async connect(receiver: Receiver): Promise<Connection> {
    this.#receiver = receiver;
    const write = async (bytes: Buffer): Promise<void> => {
      this.written.push(bytes);
      const reply = this.answer(bytes);
      if (reply) this.say(reply);
    };
    return { write, close: async () => {} };
  }
}

export function memoryLog(): DeviceLog & { lines: string[] } {
  const lines: string[] = [];
  return { lines, debug: (line) => lines.push(line), warn: (line) => lines.push(`warning: ${line}`) };
}

/** What a new decoder gives for `stream`, for each place at which it can be cut in two, and one byte at a time. */
export function atEveryCut<Frame>(stream: Buffer, decoder: () => FrameDecoder<Frame>) {
  const cuts = [...stream.keys()].map((at) => [stream.subarray(0, at), stream.subarray(at)]);
  return [...cuts, [...stream].map((byte) => Buffer.from([byte]))].map((pieces) => {
    const decode = decoder();
    return pieces.flatMap((piece) => decode(piece));
  });
}
