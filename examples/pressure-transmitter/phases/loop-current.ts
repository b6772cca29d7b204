import { type Remote, sleep } from "jigline";
import type { Scpi } from "jigline/devices";

/** An overload reads as NaN, which fails every limit and which the transmitter is never sent. */
export async function settledMilliamps(meter: Remote<Scpi>, settleMs: number): Promise<number> {
  await sleep(settleMs);
  return 1000 * (await meter.queryNumber("MEAS:CURR:DC? 0.1"));
}
