import { JiglineError } from "../../core/errors/error.ts";

const WINDOW_MS = 60_000;

/** Sets Retry-After on the answer, and returns the error to throw. */
export function rateLimited(what: string, waitMs: number, replyHeaders: Headers): JiglineError {
  const seconds = Math.max(1, Math.ceil(waitMs / 1000));
  replyHeaders.set("retry-after", String(seconds));
  return new JiglineError("rate_limited", `Too many ${what}.`, { suggestion: `Try again in ${seconds} s.` });
}

/** Counts each caller's requests to this server, a minute at a time. */
export class RequestRates {
  private counts = new Map<string, number>();
  private windowEnds = 0;

  take(caller: string, limit: number, replyHeaders: Headers, now = performance.now()): void {
    if (now >= this.windowEnds) {
      this.counts = new Map();
      this.windowEnds = now + WINDOW_MS;
    }
    const count = (this.counts.get(caller) ?? 0) + 1;
    this.counts.set(caller, count);
    if (count > limit)
      throw rateLimited(`requests: the limit is ${limit} a minute`, this.windowEnds - now, replyHeaders);
  }
}
