import type { Plug, PlugScope } from "../../core/format/procedure.ts";
import type { Workers } from "../workers/handles.ts";
import type { Lane } from "./lane.ts";
import { acquire, Resource, release } from "./leases.ts";
import { PlugInstance } from "./plug-instance.ts";

export function resourcesOf(instances: readonly PlugInstance[]): Resource[] {
  return instances.flatMap((instance) => instance.resource ?? []);
}

/** Opening and closing may call the plugs that a plug uses, which another slot's phase could be holding. */
async function holdingItsUses<Result>(instance: PlugInstance, work: () => Promise<Result>): Promise<Result> {
  const uses = instance.withUses().filter((used) => used !== instance);
  const resources = resourcesOf(uses);
  await acquire(resources);
  try {
    for (const used of uses) await used.open();
    return await work();
  } finally {
    release(resources);
  }
}

/**
 * The plugs of some scopes. Racks nest as scopes do: an attempt's in a slot's, and that in the shared one, which
 * overlapping executions have in common so that no instrument is opened twice.
 */
export class PlugRack {
  /** In opening order. */
  readonly instances: PlugInstance[] = [];
  private readonly phaseResources = new Map<string, Resource>();

  constructor(
    /** All of the procedure's, in opening order. */
    readonly plugs: readonly Plug[],
    private readonly workers: Workers,
    scopes: readonly PlugScope[],
    private readonly outer?: PlugRack,
  ) {
    for (const plug of plugs) {
      if (!scopes.includes(plug.scope)) continue;
      const resource = plug.exclusive ? new Resource(plug.scope === "slot" ? "own_plug" : "shared_plug") : undefined;
      const uses = plug.uses.flatMap((key) => this.find(key) ?? []);
      this.instances.push(new PlugInstance(plug, workers, resource, uses));
    }
  }

  /** A lane's own rack. That of the shared lane is empty, and still has phase-scope plugs to give. */
  inner(scopes: readonly PlugScope[]): PlugRack {
    return new PlugRack(this.plugs, this.workers, scopes, this);
  }

  find(key: string): PlugInstance | undefined {
    return this.instances.find((instance) => instance.plug.key === key) ?? this.outer?.find(key);
  }

  /** The plugs named and all that they use, in opening order. Those of phase scope are new, and belong to `lane`. */
  forAttempt(keys: readonly string[], lane: Lane): PlugInstance[] {
    const fresh = new Map<string, PlugInstance>();
    const resolve = (key: string): PlugInstance[] => {
      const existing = this.find(key) ?? fresh.get(key);
      const plug = this.plugs.find((candidate) => candidate.key === key);
      if (existing || plug?.scope !== "phase") return existing ? [existing] : [];
      const instance = new PlugInstance(plug, this.workers, this.phaseResource(plug), plug.uses.flatMap(resolve));
      instance.owners.add(lane);
      fresh.set(key, instance);
      return [instance];
    };
    const order = (instance: PlugInstance) => this.plugs.indexOf(instance.plug);
    const needed = new Set(keys.flatMap(resolve).flatMap((instance) => instance.withUses()));
    return [...needed].sort((a, b) => order(a) - order(b));
  }

  /** Goes on after a failure, since teardown needs the rest. Resolves to whether all are open. */
  async openFor(lane: Lane): Promise<boolean> {
    for (const instance of this.instances) {
      if (instance.isImpaired && instance.owners.size === 0) void instance.close();
      instance.owners.add(lane);
      instance.failure = undefined;
      if (instance.isOpen) instance.announce("open", [lane]);
    }
    await this.openMissing(lane);
    return this.instances.every((instance) => !instance.failure);
  }

  /** Also replaces those whose host was lost, so that teardown and their own clean-up can reach the instrument. */
  async openMissing(lane: Lane): Promise<void> {
    for (const instance of this.instances) {
      if (!instance.isOpen && !lane.force.reason) await holdingItsUses(instance, () => instance.open());
    }
  }

  /** In reverse order. A plug that another execution still holds stays open. */
  async closeFor(lane: Lane, keepStationScope: boolean): Promise<void> {
    for (const instance of this.instances.toReversed()) {
      const isWanted = () => instance.owners.size > 1 || (keepStationScope && instance.plug.scope === "station");
      // One that is not open has nothing to close, and must not cause the plugs that it uses to be opened.
      if (!isWanted() && instance.isOpen) await holdingItsUses(instance, async () => isWanted() || instance.close());
      for (const each of [lane, ...lane.followers]) instance.users.delete(each);
      instance.owners.delete(lane);
    }
  }

  /** Resolves to what went wrong. */
  async closeAll(): Promise<string[]> {
    const problems: (string | undefined)[] = [];
    for (const instance of this.instances.toReversed()) problems.push(await instance.close());
    return problems.filter((problem) => problem !== undefined);
  }

  /** Each attempt has its own instance, but they all drive one instrument. */
  private phaseResource(plug: Plug): Resource | undefined {
    if (!plug.exclusive) return undefined;
    const resource = this.phaseResources.get(plug.key) ?? new Resource("own_plug");
    this.phaseResources.set(plug.key, resource);
    return resource;
  }
}
