import type { Context } from "jigline";
import { releasePressure } from "./pressure.ts";

export async function setRange({ transmitter, source, parameters, measurements }: Context<"set_range">) {
  await transmitter.writePrimaryUnit("bar");
  await transmitter.writeRange(0, parameters.full_scale_bar, "bar");

  await releasePressure(source);
  measurements.zero_as_found = (await transmitter.readPrimaryVariable()).value;
  await transmitter.zeroPrimaryVariable();
  measurements.zero_as_left = (await transmitter.readPrimaryVariable()).value;
}
