import { setTimeout as sleep } from "node:timers/promises";

/** Whether `look` came true in time. */
export async function within(ms: number, look: () => boolean | Promise<boolean>, everyMs = 50): Promise<boolean> {
  for (const deadline = performance.now() + ms; performance.now() < deadline; await sleep(everyMs)) {
    if (await look()) return true;
  }
  return look();
}
