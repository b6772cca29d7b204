/** The plugs that `driver:` can name. This file is its own entry point, so only a host that needs one loads it. */
import type { Driver } from "../../../core/format/procedure.ts";
import type { DeviceContext } from "../../devices/device.ts";
import type { Log } from "../../sdk/log.ts";
import type { Tasks } from "../../sdk/tasks.ts";

export interface DriverContext {
  /** The procedure folder, against which paths in `config` are resolved. */
  folder: string;
  /** Becomes the plug's log. The wire trace belongs at `debug`. */
  log: Log;
  tasks: Tasks;
  /** The signal of the call that is being served. Read it when the call starts, and give up within 2 s of its abort. */
  callSignal(): AbortSignal;
}

/**
 * Checks `config` and makes the plug, which is then treated as any other: `setUp`, and `tearDown` or
 * `Symbol.asyncDispose`. From Python, `read_coils(0, count=2, unit_id=7)` finds `readCoils`; a keyword goes to
 * the parameter of that name, and the others, in camelCase, to the options parameter.
 */
export type OpenDriver = (config: Record<string, unknown>, context: DriverContext) => object | Promise<object>;

type DriverClass = new (config: Record<string, unknown>, context: DeviceContext) => object;

const DRIVERS: Record<Driver, () => Promise<DriverClass>> = {
  serial: async () => (await import("../../devices/serial/serial-device.ts")).SerialDevice,
  scpi: async () => (await import("../../devices/scpi/scpi.ts")).Scpi,
  modbus: async () => (await import("../../devices/modbus/modbus.ts")).Modbus,
  hart: async () => (await import("../../devices/hart/hart.ts")).Hart,
  ssh: async () => (await import("../../devices/ssh/ssh.ts")).Ssh,
};

export async function loadDriver(name: string): Promise<OpenDriver> {
  if (!Object.hasOwn(DRIVERS, name)) throw new ReferenceError(`This build of Jigline has no driver "${name}".`);
  const Class = await DRIVERS[name as Driver]();
  return (config, context) => new Class(config, context);
}
