import { setTimeout as sleep, setImmediate as yieldToLoop } from "node:timers/promises";
import type { Context } from "jigline";
import { FLOOD_RATE, PACE_MS, stamp } from "./stamps.ts";

export const isUnit = ({ unit }: Context): boolean => unit.serial_number.startsWith("UNIT");
export const isStream = (context: Context): boolean => !isUnit(context);

/** The serial number is `PACED-count-n`, `FLOOD-count-n`, or `QUIET-count-n` for the flood's work with nothing shown. */
export async function stream({ unit, ui }: Context): Promise<void> {
  const [workload, count] = unit.serial_number.split("-");
  const started = performance.now();
  for (let index = 1; index <= Number(count); index++) {
    if (workload === "PACED") await sleep(PACE_MS);
    else await work(index);
    if (workload !== "QUIET") ui.stamp = stamp(index);
  }
  ui.took = String(performance.now() - started);
}

/** Keeps the processor busy for one value's share of a second, so that any cost of setting it adds to the time. */
async function work(index: number): Promise<void> {
  const until = performance.now() + 1000 / FLOOD_RATE;
  if (index % 10 === 0) await yieldToLoop();
  while (performance.now() < until);
}

export async function testUnit({ unit, ui, measurements, log }: Context): Promise<void> {
  ui.trace = Array.from({ length: 500 }, (_, index) => Math.sin(index / 20));
  ui.reading = unit.serial_number;
  log.info(`Testing ${unit.serial_number}`);
  await sleep(20);
  measurements.rail = unit.serial_number.endsWith("7") ? 4.5 : 5;
}
