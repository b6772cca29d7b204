import { type ChildProcess, spawn } from "node:child_process";
import type { Duplex } from "node:stream";
import { onAbort, Withdrawal } from "./abort.ts";
import { captureOutput, pipesRead } from "./captured-output.ts";
import { engineFault, plainFault } from "./fault.ts";
import { describeExit, killTree, STOP_GRACE_MS, signalGroup, WINDOWS } from "./process-tree.ts";
import type { Fault, FromChild, LogLine, Order, ToChild } from "./protocol.ts";
import { readLines } from "./read-lines.ts";
import { type ProcessRole, reapIfOrphaned } from "./reaper.ts";

/** Room for the largest attachment in base64. */
const LONGEST_MESSAGE = 256 * 1024 * 1024;
const LAST_WORDS = 2000;

/** The child's file descriptors. */
const ORDERS = 3;
const REPORTS = 4;
const ASIDE = 5;

export interface ChildCommand {
  program: string;
  args: string[];
  folder: string;
  env: NodeJS.ProcessEnv;
  role: ProcessRole;
  /** Answers and cancellations go by a channel of their own, so that the thread which runs an order can read it too. */
  threaded: boolean;
  notice(message: string): void;
}

export type ChildMessage = Exclude<FromChild, { type: "hello" | "notice" | "done" }>;

export interface ChildListener {
  message(message: ChildMessage): void;
  /** What native code or a child process wrote. The function's own prints come as messages. */
  output(line: LogLine): void;
  died?(fault: Fault): void;
}

export interface Done {
  value?: unknown;
  fault?: Fault;
  /** The process ended before it answered. */
  died?: boolean;
}

/** The engine's end of one worker or host. It carries out one order at a time. */
export class Child {
  /** The path of the program that really runs, once it listens. Rejects if it ends first. */
  readonly ready: Promise<string>;
  readonly exited: Promise<Fault>;
  /** It must not be given to another phase or plug. */
  spent = false;
  private readonly process: ChildProcess;
  private readonly flushOutput: () => void;
  private listener?: ChildListener;
  private listeningFrom = 0;
  private lastOrder = 0;
  private finish?: (done: Done) => void;
  /** Calls off the kill that follows an interrupt. */
  private spare?: () => void;
  private greet?: (executable: string) => void;
  private death?: Fault;
  private killedFor?: string;
  private lastWords = "";

  constructor(private readonly command: ChildCommand) {
    // A group of its own keeps Ctrl+C from it, and lets its children be killed with it.
    this.process = spawn(command.program, command.args, {
      cwd: command.folder,
      env: command.env,
      detached: !WINDOWS,
      windowsHide: true,
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe", command.threaded ? "pipe" : "ignore"],
    });
    this.exited = this.watchExit();
    this.ready = new Promise((resolve, reject) => {
      this.greet = resolve;
      this.exited.then(reject);
    });
    this.ready.catch(() => {});
    this.flushOutput = captureOutput(this.process, "WARNING", (line) => this.hear(line));
    for (const descriptor of [ORDERS, ASIDE]) this.channel(descriptor)?.on("error", () => {});
    const incoming = this.channel(REPORTS);
    if (incoming) readLines(incoming, LONGEST_MESSAGE, (line, whole) => this.receive(line, whole));
  }

  get alive(): boolean {
    return !this.death && !this.killedFor && this.process.exitCode === null && this.process.signalCode === null;
  }

  /** Messages that belong to earlier orders are dropped from here on. */
  listen(listener: ChildListener | undefined): void {
    this.flushOutput();
    this.listener = listener;
    this.listeningFrom = this.lastOrder + 1;
    this.lastWords = "";
  }

  send(message: ToChild, blocking = false): void {
    const aside = this.command.threaded && (message.type === "answer" || message.type === "cancel");
    const descriptor = aside ? ASIDE : ORDERS;
    this.channel(blocking ? REPORTS : descriptor)?.write(`${JSON.stringify(message)}\n`);
  }

  /** Never rejects. After `signal` aborts, the child is asked to stop and then killed. */
  async order(order: Order, signal?: AbortSignal): Promise<Done> {
    if (this.death) return { fault: this.death, died: true };
    const id = ++this.lastOrder;
    const finished = new Promise<Done>((resolve) => {
      this.finish = resolve;
    });
    this.send({ type: "order", id, order });
    const forget = onAbort(signal, () => this.interrupt(signal?.reason));
    const done = await finished;
    forget();
    this.finish = undefined;
    this.spare?.();
    this.spare = undefined;
    return done;
  }

  /** Asks it to give up the present order, and kills it if it does not. */
  interrupt(reason?: unknown): void {
    if (!this.finish || this.spare) return;
    this.send({ type: "cancel", id: this.lastOrder });
    let timer: NodeJS.Timeout | undefined;
    const killLater = (): void => {
      timer = setTimeout(() => this.kill("did not stop when asked, and was killed"), STOP_GRACE_MS);
    };
    const forget = onAbort(reason instanceof Withdrawal ? reason.stop : AbortSignal.abort(), killLater);
    this.spare = () => {
      forget();
      clearTimeout(timer);
    };
  }

  kill(why = "was killed"): Promise<unknown> {
    if (this.alive && this.process.pid) {
      this.killedFor = why;
      killTree(this.process.pid);
    }
    return this.exited;
  }

  /** Lets it exit by itself, as it would if the engine had died. */
  async end(): Promise<void> {
    for (const descriptor of [ORDERS, ASIDE]) this.channel(descriptor)?.end();
    const timer = setTimeout(() => this.kill(), STOP_GRACE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  private channel(descriptor: number): Duplex | undefined {
    return this.process.stdio?.at(descriptor) as Duplex | undefined;
  }

  private hear(line: LogLine): void {
    if (line.level !== "INFO") this.lastWords = `${this.lastWords}\n${line.message}`.slice(-LAST_WORDS);
    this.listener?.output(line);
  }

  private receive(line: string, whole: boolean): void {
    try {
      if (!whole) throw new RangeError(`it is longer than ${LONGEST_MESSAGE} characters`);
      this.dispatch(JSON.parse(line));
    } catch (error) {
      this.kill(`sent a message that cannot be used (${engineFault(error).message})`);
    }
  }

  private dispatch(message: FromChild): void {
    if (message.type === "hello") this.greet?.(message.executable);
    else if (message.type === "notice") this.command.notice(message.message);
    else if (message.type === "done") {
      this.spent ||= message.spent === true;
      if (message.id === this.lastOrder && !this.killedFor) this.finish?.(message);
    } else if (!("order" in message) || message.order >= this.listeningFrom) this.listener?.message(message);
  }

  private async watchExit(): Promise<Fault> {
    const { pid } = this.process;
    const forget = pid ? reapIfOrphaned(pid, this.command.role) : undefined;
    const closed = new Promise((resolve) => this.process.on("close", resolve));
    const how = await new Promise<string>((resolve) => {
      this.process.on("exit", (code, signal) => resolve(describeExit(code, signal)));
      this.process.on("error", (error) => resolve(`could not be started (${error.message})`));
    });
    if (pid) signalGroup(pid, "SIGKILL");
    forget?.();
    await drained(this.process, closed);
    this.flushOutput();
    const name = this.command.role === "plug" ? "The plug's process" : "The phase's process";
    const fault = plainFault("ProcessEnded", `${name} ${this.killedFor ?? how}.`);
    this.death = { ...fault, trace: fault.trace + this.lastWords };
    this.listener?.died?.(this.death);
    this.finish?.({ fault: this.death, died: true });
    return this.death;
  }
}

/** Reads what an ended process wrote last. A daemon that it started may hold the pipes open for ever. */
async function drained(child: ChildProcess, closed: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const patience = new Promise((resolve) => {
    timer = setTimeout(resolve, 200);
  });
  await Promise.race([closed, patience.then(pipesRead)]);
  clearTimeout(timer);
  for (const stream of child.stdio ?? []) stream?.destroy();
}
