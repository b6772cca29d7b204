/** The plugs that `driver:` can name. This file is its own entry point, so only a host that needs one loads it. */
import type { Driver } from "../../../core/format/procedure.ts";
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
 * `Symbol.asyncDispose`. From Python, `read_holding(count=2, timeout_ms=50)` finds `readHolding`; a keyword goes to
 * the parameter of that name, and the others, in camelCase, to the options parameter.
 */
export type OpenDriver = (config: Record<string, unknown>, context: DriverContext) => object | Promise<object>;

/** One lazy import a driver: `serial: async () => (await import("…/serial-plug.ts")).openSerialPlug`. */
const DRIVERS: Partial<Record<Driver, () => Promise<OpenDriver>>> = {};

export function loadDriver(name: string): Promise<OpenDriver> {
  const load = DRIVERS[name as Driver];
  if (!load) throw new ReferenceError(`This build of Jigline has no driver "${name}".`);
  return load();
}
