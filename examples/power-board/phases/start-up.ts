import type { Context } from "jigline";

const SAMPLE_MS = 0.05;

/** From 10% to 90% of `volts`. NaN, which fails any limit, if the rail never gets there. */
function riseTimeMs(samples: number[], volts: number): number {
  const crossing = (fraction: number) => samples.findIndex((sample) => sample >= volts * fraction);
  return crossing(0.9) < 0 ? Number.NaN : (crossing(0.9) - crossing(0.1)) * SAMPLE_MS;
}

export async function startUp({ board, measurements, log }: Context<"start_up">) {
  await board.setLoad(0);
  await board.setPower(true);
  log.info("12 V is on.");

  const rail5v: number[] = await board.startUpCapture("5V");
  measurements.ramp.x_axis = rail5v.map((_, index) => Number((index * SAMPLE_MS).toFixed(2)));
  measurements.ramp.y_axis.rail_5v = rail5v;
  measurements.ramp.y_axis.rail_3v3 = await board.startUpCapture("3V3");
  measurements.rise_time = riseTimeMs(rail5v, 5);
  measurements.idle_current = (await board.inputAmps()) * 1000;
}
