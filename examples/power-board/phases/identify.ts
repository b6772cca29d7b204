import type { Context } from "jigline";

export async function identify({ board, unit, measurements, log }: Context<"identify">) {
  const { model, firmware } = await board.identify();
  log.info(`Found a ${model} with firmware ${firmware}.`);
  measurements.model = model;
  measurements.firmware = firmware;
  await board.writeSerialNumber(unit.serial_number);
}
