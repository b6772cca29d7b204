import { pathToFileURL } from "node:url";
import { packagePath } from "../../../procedure/package-path.ts";
import { DRIVER_BRAND } from "../../devices/driver-brand.ts";
import type { EngineLink } from "../../sdk/engine-link.ts";
import { createLog } from "../../sdk/log.ts";
import { createPlugProxy } from "../../sdk/plug-proxy.ts";
import { withScope } from "../../sdk/scope.ts";
import { TaskGroup } from "../../sdk/tasks.ts";
import type { PlugReply, PlugRequest, PlugSpec } from "../protocol.ts";
import { adopt, construct } from "./open-plug.ts";
import { PlugMembers } from "./plug-members.ts";
import type { UserCode } from "./user-code.ts";

/** The one plug that a host holds, from its opening to its close. */
export class ServedPlug {
  /** A task is still running, so the process must not hold another plug. */
  leftovers = false;
  private readonly tasks: TaskGroup;
  private members?: PlugMembers;
  private cleanUp: (() => unknown)[] = [];
  private closing?: Promise<void>;
  private call = new AbortController();

  constructor(
    private readonly link: EngineLink,
    readonly failInBackground: (error: unknown, source: string) => void,
  ) {
    this.tasks = new TaskGroup(link, (error, name) => failInBackground(error, `The task "${name}" failed`));
  }

  /** Gives the names of the plug's methods. */
  async open(spec: PlugSpec, code: UserCode, folder: string, cancel: AbortController): Promise<string[]> {
    try {
      return await this.within(cancel, async () => {
        const plug = await adopt(await this.make(spec, code, folder));
        this.cleanUp = plug.cleanUp;
        await plug.setUp();
        this.members = new PlugMembers(spec.key, plug.instance, DRIVER_BRAND in plug.instance);
        return this.members.methods();
      });
    } catch (error) {
      // A set-up that failed half way may already have switched something on.
      await this.close().catch(() => {});
      throw error;
    }
  }

  serve(request: PlugRequest, cancel: AbortController): Promise<PlugReply> {
    const { members } = this;
    if (!members) throw new Error("The plug is not open.");
    return this.within(cancel, () => members.serve(request));
  }

  close(): Promise<void> {
    this.closing ??= this.within(new AbortController(), async () => {
      this.leftovers = !(await this.tasks.stopAll());
      const errors: unknown[] = [];
      for (const step of [() => this.members?.endStreams(), ...this.cleanUp]) {
        try {
          await step();
        } catch (error) {
          errors.push(error);
        }
      }
      if (errors.length > 0) throw errors[0];
    });
    return this.closing;
  }

  private within<T>(cancel: AbortController, work: () => T): T {
    this.call = cancel;
    return withScope({ cancel, link: this.link, step: undefined }, work);
  }

  private async make({ source, config = {}, uses = {} }: PlugSpec, code: UserCode, folder: string): Promise<unknown> {
    const services = { tasks: this.tasks, log: createLog(this.link) };
    if ("driver" in source) {
      const drivers: typeof import("./drivers.ts") = await import(pathToFileURL(packagePath("dist/drivers.js")).href);
      const openDriver = await drivers.loadDriver(source.driver);
      return openDriver(config, { ...services, folder, callSignal: () => this.call.signal });
    }
    const used = Object.keys(uses).map((key) => [key, createPlugProxy(this.link, key)]);
    const argument = { ...config, ...Object.fromEntries(used) };
    // Hidden from enumeration, so that a plug which stores or forwards its config sees only what was configured.
    for (const [name, value] of Object.entries(services)) {
      if (!(name in argument)) Object.defineProperty(argument, name, { value });
    }
    return construct(await code.load(source), argument);
  }
}
