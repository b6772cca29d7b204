import { JiglineError } from "../../core/errors/error.ts";
import type { Language } from "../../core/format/procedure.ts";
import type { ProcedureBundle } from "../../procedure/bundle-format.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { findPython, pythonUnavailable } from "../../procedure/python-interpreter.ts";
import { Child } from "./child.ts";
import type { WorkerOptions } from "./handles.ts";
import type { Fault } from "./protocol.ts";
import type { ProcessRole } from "./reaper.ts";

const DEBUG_PORTS: Record<Language, number> = { typescript: 9229, python: 5678 };
const START_LIMIT_MS = 60_000;

/** Starts the processes of one procedure, and knows all that are running. */
export class Launcher {
  private readonly running = new Set<Child>();
  private readonly debugPorts = new Map<Child, number>();
  /** The real interpreter, once the first Python process has named it. */
  private python?: Promise<string>;
  private started = 0;
  private closed = false;

  constructor(
    private readonly options: WorkerOptions,
    private readonly bundle: () => Promise<ProcedureBundle | undefined>,
  ) {}

  async start(language: Language, role: ProcessRole): Promise<Child> {
    const child = language === "python" ? await this.startPython(role) : this.startNode(role);
    // The process boots while the bundle is read or built.
    const bundle = language === "typescript" ? await this.bundle() : undefined;
    const { folder, plugKeys } = this.options;
    const debug = this.debugSettings(child, language);
    child.send({ type: "settings", settings: { folder, plug_keys: plugKeys, bundle, debug } });
    await greeting(child, (fault) => new JiglineError("worker_failed", fault.trace));
    return child;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.running].map((child) => child.end()));
  }

  private startNode(role: ProcessRole): Child {
    // A small young generation keeps a warm worker's memory from creeping up to V8's default ceiling.
    return this.spawn(process.execPath, ["--max-semi-space-size=2", packagePath("dist/worker.cjs")], role);
  }

  private async startPython(role: ProcessRole): Promise<Child> {
    const args = ["-u", packagePath("dist/python/start_worker.py")];
    if (this.python) return this.spawn(await this.python, args, role);
    const program = findPython(this.options.folder, this.options.python);
    const child = this.spawn(program, args, role);
    const lastLine = (fault: Fault): string => fault.trace.slice(fault.trace.lastIndexOf("\n") + 1);
    this.python = greeting(child, (fault) => pythonUnavailable(`${program} did not start. ${lastLine(fault)}`));
    await this.python;
    return child;
  }

  private spawn(program: string, args: string[], role: ProcessRole): Child {
    if (this.closed) throw new JiglineError("cancelled", "The procedure's workers have been closed.");
    // PYTHONOPTIMIZE would remove every `assert`, and so pass units that should fail.
    const env = { ...process.env, WORKER_ID: String(this.started++), PYTHONOPTIMIZE: "", PYTHONIOENCODING: "utf-8" };
    const notice = (message: string): void => this.options.debug?.announce(message);
    const threaded = program !== process.execPath;
    const child = new Child({ program, args, folder: this.options.folder, env, role, threaded, notice });
    this.running.add(child);
    child.exited.then(() => {
      this.running.delete(child);
      this.debugPorts.delete(child);
    });
    return child;
  }

  /** The lowest free port, so that a replaced worker is found where the last one was. */
  private debugSettings(child: Child, language: Language): { port: number; wait: boolean } | undefined {
    const { debug } = this.options;
    if (!debug) return undefined;
    const taken = new Set(this.debugPorts.values());
    let port = debug.port ?? DEBUG_PORTS[language];
    while (port !== 0 && taken.has(port)) port += 1;
    this.debugPorts.set(child, port);
    return { port, wait: debug.wait ?? false };
  }
}

async function greeting(child: Child, refusal: (fault: Fault) => Error): Promise<string> {
  const timer = setTimeout(() => child.kill(`did not start in ${START_LIMIT_MS / 1000} s`), START_LIMIT_MS);
  try {
    return await child.ready;
  } catch {
    throw refusal(await child.exited);
  } finally {
    clearTimeout(timer);
  }
}
