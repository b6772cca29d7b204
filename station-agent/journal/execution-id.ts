import { randomUUID } from "node:crypto";

const MOST_IN_ONE_MILLISECOND = 0x1000;

let latest = { ms: 0, count: 0 };

/** A version 7 UUID. Ids sort in the order made, so a folder's listing is its queue. */
export function newExecutionId(): string {
  const now = Date.now();
  if (now > latest.ms) latest = { ms: now, count: 0 };
  else if (++latest.count === MOST_IN_ONE_MILLISECOND) latest = { ms: latest.ms + 1, count: 0 };
  const time = latest.ms.toString(16).padStart(12, "0");
  const count = latest.count.toString(16).padStart(3, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${count}${randomUUID().slice(18)}`;
}
