import type { Context } from "jigline";
import { settledMilliamps } from "./loop-current.ts";

export async function trimLoop({ transmitter, meter, parameters, measurements }: Context<"trim_loop">) {
  const measure = () => settledMilliamps(meter, parameters.settle_ms);

  await transmitter.fixLoopCurrent(4);
  const low = await measure();
  measurements.low_as_found = low;
  await transmitter.trimCurrentZero(low);

  await transmitter.fixLoopCurrent(20);
  const high = await measure();
  measurements.high_as_found = high;
  await transmitter.trimCurrentGain(high);
  measurements.high_as_left = await measure();

  await transmitter.fixLoopCurrent(4);
  measurements.low_as_left = await measure();
  await transmitter.releaseLoopCurrent();
}
