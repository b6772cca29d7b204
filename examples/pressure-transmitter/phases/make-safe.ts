import type { Context } from "jigline";
import { releasePressure } from "./pressure.ts";

export async function vent({ source, log }: Context<"vent">) {
  await releasePressure(source);
  log.info("The pressure is off. The transmitter is safe to take out.");
}

/** A transmitter that leaves with its current fixed would report one pressure for ever. */
export async function releaseLoop({ transmitter }: Context<"release_loop">) {
  await transmitter.releaseLoopCurrent();
}
