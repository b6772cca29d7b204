const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

/** Quick at first, since a receiver that is being restarted is the usual cause. Over three days in all. */
const WAITS_MS = [
  ...[1, 5, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 5, 30].map((minutes) => minutes * MINUTE),
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];
const JITTER = 0.2;
const LONGEST_ASKED_MS = 24 * HOUR;

/** What a `Retry-After` header asks for, in seconds or as a date. */
export function askedWaitMs(retryAfter: string | undefined, now = Date.now()): number {
  if (!retryAfter) return 0;
  const ms = /^\d+$/.test(retryAfter) ? Number(retryAfter) * SECOND : Date.parse(retryAfter) - now;
  return Math.min(Math.max(ms || 0, 0), LONGEST_ASKED_MS);
}

/** The wait after so many failures in a row. Undefined where it is time to give up. */
export function retryWaitMs(failures: number, askedMs: number): number | undefined {
  const wait = WAITS_MS[failures - 1];
  return wait && Math.max(askedMs, Math.round(wait * (1 + JITTER * Math.random())));
}
