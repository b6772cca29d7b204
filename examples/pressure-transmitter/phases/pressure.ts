import type { Remote } from "jigline";
import type { Scpi } from "jigline/devices";

/** Gives the pressure that the controller really reached, in bar. */
export async function applyPressure(source: Remote<Scpi>, bar: number): Promise<number> {
  await source.write(`UNIT:PRES BAR;:SOUR:PRES ${bar};:OUTP ON`);
  await source.waitUntilComplete();
  return source.queryNumber("MEAS:PRES?");
}

export async function releasePressure(source: Remote<Scpi>): Promise<void> {
  await source.write("SOUR:VENT ON");
  await source.waitUntilComplete();
}
