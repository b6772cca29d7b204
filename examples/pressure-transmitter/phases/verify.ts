import type { Context } from "jigline";
import { settledMilliamps } from "./loop-current.ts";
import { applyPressure } from "./pressure.ts";

const FRACTIONS = [0, 0.25, 0.5, 0.75, 1];

export async function verify({ transmitter, meter, source, parameters, measurements, ui }: Context<"verify">) {
  const span = parameters.full_scale_bar;
  const percentOfSpan = (errorBar: number) => Number(((100 * errorBar) / span).toFixed(4));
  const pressures: number[] = [];
  const analog: number[] = [];
  const digital: number[] = [];

  for (const fraction of FRACTIONS) {
    const bar = await applyPressure(source, fraction * span);
    const milliamps = await settledMilliamps(meter, parameters.settle_ms);
    const { value } = await transmitter.readPrimaryVariable();
    pressures.push(bar);
    analog.push(percentOfSpan(((milliamps - 4) / 16) * span - bar));
    digital.push(percentOfSpan(value - bar));
    ui.reading = `${bar.toFixed(3)} bar  ${milliamps.toFixed(4)} mA`;
    ui.sweep = (100 * pressures.length) / FRACTIONS.length;
  }

  measurements.error_curve.x_axis = pressures;
  measurements.error_curve.y_axis.analog = analog;
  measurements.error_curve.y_axis.digital = digital;
  measurements.worst_error = Math.max(...[...analog, ...digital].map(Math.abs));
}
