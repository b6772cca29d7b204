import { DRIVER_BRAND } from "./driver-brand.ts";
import type { CallOptions } from "./timing.ts";
import type { Transport } from "./transport/transport.ts";

/** `console` is one, and so is the `log` that a plug's constructor gets. */
export interface DeviceLog {
  debug(message: string): void;
  warn(message: string): void;
}

/** What a driver gets from its surroundings, as opposed to its config. */
export interface DeviceContext {
  /** In place of the port or host in the config, such as a simulator's. */
  transport?: Transport;
  /** Takes the wire trace and warnings. Default: standard error. */
  log?: DeviceLog;
  /** Asked at the start of each call for a signal that cancels it. In a plug, give `currentSignal`. */
  callSignal?(): AbortSignal;
  /** Where relative paths start. Default: the working directory. */
  folder?: string;
}

export const STANDARD_ERROR_LOG: DeviceLog = { debug: console.error, warn: console.error };

/** Every driver opens on its first call, and is a plug as it stands. */
export abstract class Device {
  readonly [DRIVER_BRAND] = true;

  /** With `lazy`, setting up does not connect: the unit under test may not be powered yet. */
  constructor(private readonly lazy: boolean) {}

  abstract open(options?: Pick<CallOptions, "signal">): Promise<void>;

  /** Cancels the calls in progress. A later call opens the device again. */
  abstract close(): Promise<void>;

  async setUp(): Promise<void> {
    if (!this.lazy) await this.open();
  }

  tearDown(): Promise<void> {
    return this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
