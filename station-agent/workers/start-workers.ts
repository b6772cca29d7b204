import type { Language } from "../../core/format/procedure.ts";
import { cachedBundle } from "../../procedure/bundle-cache.ts";
import { checkBundle, type ProcedureBundle } from "../../procedure/bundle-format.ts";
import { type StopSignal, untilAborted } from "./abort.ts";
import { AttemptRelay } from "./attempt-relay.ts";
import type { Child } from "./child.ts";
import { FIXED_MEMBERS, plugKeyOf, YIELDING_MEMBERS } from "./context-names.ts";
import { engineFault, FaultError } from "./fault.ts";
import type { PhaseListener, PlugHost, PlugListener, ShellJob, WorkerOptions, Workers } from "./handles.ts";
import { Launcher } from "./launcher.ts";
import { pack, unpack } from "./packing.ts";
import { HostedPlug } from "./plug-host.ts";
import { Pool } from "./pool.ts";
import type { CodeTarget, FinishedPhase, LogLine, Order, PhaseEnd, PhaseJob, PlugSpec } from "./protocol.ts";
import { measured } from "./read-report.ts";
import { Shells } from "./shell.ts";

/** Starts one worker for each language that the procedure uses. Rejects if Python is missing or code does not compile. */
export async function startWorkers(options: WorkerOptions): Promise<Workers> {
  const workers = new ProcedureWorkers(options);
  const languages = new Set(options.targets.map((target) => target.language));
  try {
    await Promise.all([...languages].map((language) => workers.warm(language, 1)));
  } catch (error) {
    await workers.close();
    throw error;
  }
  return workers;
}

class ProcedureWorkers implements Workers {
  private readonly launcher: Launcher;
  private readonly shells: Shells;
  private readonly phasePools: Record<Language, Pool>;
  /** By plug key, so that a host only ever holds the modules of one plug. */
  private readonly plugPools = new Map<string, Pool>();
  private readonly openPlugs = new Set<PlugHost>();
  private readonly parameters = new Map<string, string[]>();
  private readonly inspections = new Map<string, Promise<unknown>>();
  private bundle?: Promise<ProcedureBundle | undefined>;

  constructor(private readonly options: WorkerOptions) {
    this.launcher = new Launcher(options, () => (this.bundle ??= bundleFor(options)));
    this.shells = new Shells(options.folder);
    this.phasePools = {
      typescript: new Pool(() => this.launcher.start("typescript", "phase")),
      python: new Pool(() => this.launcher.start("python", "phase")),
    };
  }

  warm(language: Language, count: number): Promise<void> {
    return this.phasePools[language].warm(count);
  }

  async plugsOf(target: CodeTarget, signal?: AbortSignal): Promise<readonly string[]> {
    const { plugKeys } = this.options;
    if (plugKeys.length === 0) return [];
    const name = nameOf(target);
    const inspect = (): Promise<unknown> => untilAborted(this.inspect(target, signal), signal).catch(() => {});
    // An inspection that another slot began ends if that slot is aborted, so joining one does not use up the turn.
    while (this.inspections.has(name) && !signal?.aborted) await inspect();
    if (!this.parameters.has(name) && !signal?.aborted) await inspect();
    return (this.parameters.get(name) ?? []).flatMap((parameter) => plugKeyOf(parameter, plugKeys) ?? []);
  }

  async run(job: PhaseJob, listener: PhaseListener, signal?: StopSignal): Promise<PhaseEnd> {
    const pool = this.phasePools[job.target.language];
    try {
      const child = await pool.take();
      try {
        if (signal?.aborted) return { kind: "interrupted" };
        listener.started?.();
        return await new AttemptRelay(child, listener).run(this.runOrder(job, listener), signal);
      } finally {
        await pool.giveBack(child);
      }
    } catch (error) {
      return { kind: "crashed", fault: engineFault(error) };
    }
  }

  runShell(job: ShellJob, log: (line: LogLine) => void, signal?: StopSignal): Promise<PhaseEnd> {
    return this.shells.run(job, log, signal);
  }

  async apply(target: CodeTarget, value: unknown, signal?: AbortSignal): Promise<unknown> {
    return measured(unpack(await this.perform(target, { op: "apply", target, value: pack(value) }, signal)));
  }

  async rows(
    target: CodeTarget,
    parameters: Record<string, unknown>,
    limit: number,
    signal?: AbortSignal,
  ): Promise<unknown[]> {
    const rows = await this.perform(target, { op: "rows", target, parameters: pack(parameters), limit }, signal);
    return measured(unpack(rows)) as unknown[];
  }

  async openPlug(plug: PlugSpec, listener: PlugListener, signal?: AbortSignal): Promise<PlugHost> {
    const language = "driver" in plug.source ? "typescript" : plug.source.language;
    const name = `${language}:${plug.key}`;
    const pool = this.plugPools.get(name) ?? new Pool(() => this.launcher.start(language, "plug"));
    this.plugPools.set(name, pool);
    const host: HostedPlug = new HostedPlug(await take(pool), pool, listener, () => this.openPlugs.delete(host));
    await host.open(plug, signal);
    this.openPlugs.add(host);
    return host;
  }

  async close(): Promise<void> {
    for (const host of [...this.openPlugs].reverse()) await host.close();
    this.shells.close();
    await this.launcher.close();
  }

  /** Earlier results go with the job where the function is known to name them. It asks for any others. */
  private runOrder(job: PhaseJob, listener: PhaseListener): Order {
    const finished = new Map<string, FinishedPhase>();
    for (const name of [...(this.parameters.get(nameOf(job.target)) ?? []), ...YIELDING_MEMBERS]) {
      const phase =
        FIXED_MEMBERS.has(name) || plugKeyOf(name, this.options.plugKeys) ? undefined : listener.finished(name);
      if (phase) finished.set(name, phase);
    }
    return { op: "run", job, finished: finished.size > 0 ? pack(finished) : undefined };
  }

  private inspect(target: CodeTarget, signal: AbortSignal | undefined): Promise<unknown> {
    const name = nameOf(target);
    const inspection =
      this.inspections.get(name) ??
      this.perform(target, { op: "inspect", target }, signal)
        .then((names) => this.parameters.set(name, names as string[]))
        .finally(() => this.inspections.delete(name));
    this.inspections.set(name, inspection);
    return inspection;
  }

  private async perform(target: CodeTarget, order: Order, signal: AbortSignal | undefined): Promise<unknown> {
    const pool = this.phasePools[target.language];
    const child = await take(pool);
    const { value, fault } = await child.order(order, signal);
    child.spent ||= signal?.aborted === true;
    await pool.giveBack(child);
    if (fault) throw new FaultError(fault);
    return value;
  }
}

function take(pool: Pool): Promise<Child> {
  return pool.take().catch((error) => Promise.reject(new FaultError(engineFault(error))));
}

function nameOf({ language, file, name }: CodeTarget): string {
  return `${language}:${file}:${name}`;
}

async function bundleFor({ bundle, folder, targets }: WorkerOptions): Promise<ProcedureBundle | undefined> {
  const files = targets.filter((target) => target.language === "typescript").map((target) => target.file);
  if (bundle) return checkBundle(bundle);
  return files.length > 0 ? cachedBundle(folder, files) : undefined;
}
