import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import type { CodeRef, Language } from "../../core/format/procedure.ts";
import type { PhaseListener, PlugHost, WorkerOptions, Workers } from "../../station-agent/workers/handles.ts";
import type {
  Fault,
  LogLine,
  PhaseEnd,
  PhaseJob,
  PhaseReport,
  PlugSpec,
} from "../../station-agent/workers/protocol.ts";
import { startWorkers } from "../../station-agent/workers/start-workers.ts";
import { TEST_PYTHON } from "./peer-list.ts";
import { type Files, scratchFolder } from "./scratch.ts";

export const LANGUAGES: Language[] = ["typescript", "python"];

export interface RunOptions extends Partial<PhaseListener> {
  job?: Partial<PhaseJob>;
  signal?: AbortSignal;
  /** Stops the phase when it logs this. */
  stopAt?: string;
}

export interface Ran {
  end: PhaseEnd;
  reports: PhaseReport[];
  values: Record<string, unknown>;
  logs: string[];
}

export interface OpenedPlug {
  host: PlugHost;
  logs: LogLine[];
  faults: Fault[];
}

/** Real workers for a folder of code, with the least of an engine: it routes plug calls and collects reports. */
export class Bench {
  readonly hosts = new Map<string, PlugHost>();

  private constructor(
    readonly folder: string,
    readonly workers: Workers,
  ) {}

  static async start(files: Files, options: Partial<WorkerOptions> = {}): Promise<Bench> {
    const folder = scratchFolder(files);
    process.env.JIGLINE_CACHE ??= scratchFolder();
    const targets = Object.keys(files)
      .filter((file) => /\.(ts|py)$/.test(file))
      .map((file) => refTo(file));
    return new Bench(folder, await startWorkers({ folder, targets, plugKeys: [], python: TEST_PYTHON, ...options }));
  }

  static async forTest(files: Files, options?: Partial<WorkerOptions>): Promise<Bench> {
    const bench = await Bench.start(files, options);
    onTestFinished(() => bench.workers.close());
    return bench;
  }

  async run(target: CodeRef, { job, signal, stopAt, ...listener }: RunOptions = {}): Promise<Ran> {
    const reports: PhaseReport[] = [];
    const stop = new AbortController();
    const end = await this.workers.run(
      {
        target,
        phase: { key: "phase", name: "Phase" },
        run: { slot_id: "default", job_id: "job", retry_count: 1, retry_limit: 3 },
        unit: { serial_number: "SN-1", part_number: "PCB", sub_units: { battery: "B-1" } },
        plugs: this.methods([...this.hosts.keys()]),
        ...job,
      },
      {
        report(report) {
          reports.push(report);
          if (report.type === "log" && report.message === stopAt) stop.abort();
        },
        plug: this.broker,
        input: () => new Promise(() => {}),
        ask: () => new Promise(() => {}),
        finished: () => undefined,
        ...listener,
      },
      signal ?? stop.signal,
    );
    const values = Object.fromEntries(reports.flatMap((one) => (one.type === "value" ? [[one.key, one.value]] : [])));
    return { end, reports, values, logs: reports.flatMap((one) => (one.type === "log" ? one.message : [])) };
  }

  async open(key: string, source: PlugSpec["source"], config = {}, uses: string[] = []): Promise<OpenedPlug> {
    const logs: LogLine[] = [];
    const faults: Fault[] = [];
    const note = (fault: Fault): number => faults.push(fault);
    const listener = { log: (line: LogLine) => logs.push(line), plug: this.broker, taskFailed: note, lost: note };
    const host = await this.workers.openPlug({ key, source, config, uses: this.methods(uses) }, listener);
    this.hosts.set(key, host);
    return { host, logs, faults };
  }

  read(file: string): string {
    return fs.readFileSync(path.join(this.folder, file), "utf8");
  }

  private readonly broker: PhaseListener["plug"] = async (key, request, signal) => {
    const host = this.hosts.get(key);
    if (!host) throw new Error(`${key} is not leased`);
    return host.request(request, signal);
  };

  private methods(keys: string[]): Record<string, readonly string[]> {
    return Object.fromEntries(keys.map((key) => [key, this.hosts.get(key)?.methods ?? []]));
  }
}

export function refTo(file: string, name?: string): CodeRef {
  return { language: file.endsWith(".py") ? "python" : "typescript", file, name };
}

/** The same function or class in `STEM.ts` or `STEM.py`. */
export function inLanguage(language: Language, stem: string): (name: string) => CodeRef {
  return (name) => refTo(`${stem}.${language === "python" ? "py" : "ts"}`, name);
}

/** A zombie counts as gone: a container's first process may never collect it. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !fs.existsSync("/proc/self") || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
