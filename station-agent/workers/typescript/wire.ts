import fs from "node:fs";
import { Socket } from "node:net";
import { onAbort } from "../abort.ts";
import { FaultError } from "../fault.ts";
import type { FromChild, Question, ToChild } from "../protocol.ts";
import { readLines } from "../read-lines.ts";

const INCOMING = 3;
const OUTGOING = 4;
const NEWLINE = 0x0a;

type Answer = Extract<ToChild, { type: "answer" }>;

/** The child's end of the channel. It writes synchronously, so that what precedes a busy loop or a crash has left. */
export class Wire {
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastQuestion = 0;
  private closed = false;

  listen(onMessage: (message: Exclude<ToChild, Answer>) => void, onClose: () => void): void {
    const socket = new Socket({ fd: INCOMING, readable: true, writable: false });
    readLines(socket, Number.POSITIVE_INFINITY, (line) => {
      const message: ToChild = JSON.parse(line);
      if (message.type === "answer") this.waiting.get(message.id)?.(message);
      else onMessage(message);
    });
    socket.on("close", () => {
      this.closed = true;
      for (const [id, settle] of this.waiting) settle(engineGone(id));
      onClose();
    });
  }

  send(message: FromChild): void {
    const line = `${JSON.stringify(message)}\n`;
    try {
      let sent = fs.writeSync(OUTGOING, line);
      if (sent === Buffer.byteLength(line)) return;
      const bytes = Buffer.from(line);
      while (sent < bytes.length) sent += fs.writeSync(OUTGOING, bytes, sent);
    } catch {
      // The engine has gone. Clean-up must not trip over its own log lines.
    }
  }

  async ask(order: number, question: Question, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    const id = ++this.lastQuestion;
    this.send({ type: "question", order, id, question });
    let forget = (): void => {};
    const answer = await new Promise<Answer | undefined>((resolve) => {
      this.waiting.set(id, resolve);
      if (this.closed) resolve(engineGone(id));
      forget = onAbort(signal, () => resolve(undefined));
    });
    forget();
    this.waiting.delete(id);
    if (answer) return valueIn(answer);
    this.send({ type: "withdraw", id });
    throw signal?.reason;
  }

  /** For a property read, which cannot be awaited. */
  askBlocking(order: number, question: Question): unknown {
    const id = ++this.lastQuestion;
    this.send({ type: "question", order, id, question, blocking: true });
    const chunks: Buffer[] = [];
    while (chunks.at(-1)?.at(-1) !== NEWLINE) {
      const chunk = Buffer.allocUnsafe(64 * 1024);
      const length = fs.readSync(OUTGOING, chunk);
      if (length === 0) return valueIn(engineGone(id));
      chunks.push(chunk.subarray(0, length));
    }
    return valueIn(JSON.parse(Buffer.concat(chunks).toString()));
  }
}

function valueIn({ value, fault }: Answer): unknown {
  if (fault) throw new FaultError(fault);
  return value;
}

function engineGone(id: number): Answer {
  const message = "The engine has gone.";
  return { type: "answer", id, fault: { types: ["AbortError"], message, trace: message } };
}
