import { setMaxListeners } from "node:events";
import { JiglineError } from "../../core/errors/error.ts";
import { abandonable, following } from "./timing.ts";

/** The calls on one device: they take turns, and each ends when its caller or the device's owner gives up. */
export class Calls {
  #last: Promise<unknown> = Promise.resolve();
  #lifetime = new AbortController();

  constructor(private readonly ambient?: () => AbortSignal) {}

  /** For a call that only listens, and so need not wait for others. */
  atOnce<T>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    setMaxListeners(0, this.#lifetime.signal);
    return following([signal, this.ambient?.(), this.#lifetime.signal], work);
  }

  inTurn<T>(signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const earlier = this.#last;
    const result = this.atOnce(signal, async (joined) => {
      await abandonable(earlier, joined);
      return work(joined);
    });
    this.#last = Promise.allSettled([earlier, result]).then(() => {});
    return result;
  }

  /** Resolves once the calls that were running or waiting have ended. Later ones are served again. */
  async cancelAll(deviceName: string): Promise<void> {
    this.#lifetime.abort(new JiglineError("cancelled", `${deviceName} was closed during the call.`));
    this.#lifetime = new AbortController();
    await this.#last;
  }
}
