import type { Context } from "jigline";

export async function measureOutput({ supply, measurements, log }: Context<"measure_output">) {
  await supply.setOutput(true);
  log.info("The supply is on");
  measurements.output_voltage = await supply.readVoltage();
}

export async function powerOff({ supply }: Context<"power_off">) {
  await supply.setOutput(false);
}
