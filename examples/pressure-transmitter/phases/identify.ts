import type { Context } from "jigline";

export async function identify({ transmitter, meter, unit, run, measurements, log }: Context<"identify">) {
  const { hart_revision, unique_id } = await transmitter.identify();
  log.info(`Found the HART ${hart_revision} device ${unique_id}.`);
  measurements.hart_revision = hart_revision;
  measurements.unique_id = unique_id;

  const { status } = await transmitter.writeLongTag(unit.serial_number);
  measurements.malfunction = status.malfunction;

  const { model, serial_number } = await meter.identify();
  run.metadata.reference_meter = `${model} ${serial_number}`;
}
