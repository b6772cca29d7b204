import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { RunningCommand } from "../../e2e/support/command.ts";
import { within } from "../../e2e/support/within.ts";
import type { Census } from "./census.ts";

const RESTART_MS = 100;
const START_MS = 120_000;
const STOP_MS = 60_000;

export interface ServiceOptions {
  name: string;
  logFile: string;
  census: Census;
  start(): RunningCommand;
  /** The line that it prints once it is ready, with its address as the first group. */
  ready: RegExp;
}

/** A command that is started again whenever it ends, as systemd would. */
export class Service {
  /** Undefined while it is down or starting. */
  url: string | undefined;
  /** Each time that it ended when nobody had ended it, or would not end when asked. */
  readonly mishaps: string[] = [];
  private command: RunningCommand | undefined;
  private wasKilled = false;
  private stopping = false;
  private readonly kept: Promise<void>;

  constructor(private readonly options: ServiceOptions) {
    this.kept = this.keepRunning();
  }

  get pid(): number | undefined {
    const child = this.command?.child;
    return child?.exitCode === null && child.signalCode === null ? child.pid : undefined;
  }

  async ready(): Promise<string> {
    await within(START_MS, () => this.url !== undefined);
    if (this.url) return this.url;
    throw new Error(`${this.options.name} did not start. See ${this.options.logFile}\n${this.mishaps.at(-1) ?? ""}`);
  }

  tell(line: string): void {
    this.command?.child.stdin.write(`${line}\n`);
  }

  kill(): boolean {
    if (!this.options.census.kill(this.pid)) return false;
    [this.wasKilled, this.url] = [true, undefined];
    return true;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    this.options.census.note(this.pid);
    this.command?.child.kill("SIGTERM");
    if (!(await within(STOP_MS, () => this.pid === undefined))) {
      this.mishaps.push(`${this.options.name} did not stop on SIGTERM`);
      this.kill();
    }
    await this.kept;
  }

  private async keepRunning(): Promise<void> {
    while (!this.stopping) {
      await this.runOnce();
      await sleep(RESTART_MS);
    }
  }

  private async runOnce(): Promise<void> {
    const { name, logFile, ready, start } = this.options;
    const command = start();
    [this.command, this.wasKilled] = [command, false];
    for (const stream of [command.child.stdout, command.child.stderr]) {
      stream.on("data", (text) => fs.appendFileSync(logFile, text));
    }
    command.waitFor(ready).then(
      ([, url]) => {
        if (!this.wasKilled) this.url = url;
      },
      () => {},
    );
    const { code, stderr } = await command.finished;
    const refusedToStart = this.url === undefined && /^Error \[database_un/m.test(stderr);
    this.url = undefined;
    // A server is meant to say so and exit if its database is away as it starts.
    if (this.wasKilled || this.stopping || refusedToStart) return;
    this.mishaps.push(`${name} ended by itself with code ${code}: ${stderr.slice(-600)}`);
  }
}
