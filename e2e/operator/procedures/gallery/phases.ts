import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "jigline";

const on =
  (start: string) =>
  ({ unit }: Context) =>
    unit.serial_number.startsWith(start);

export const onTimeout = on("TIMEOUT");
export const onHold = on("HOLD");
export const onText = on("TEXT");
export const onNumber = on("NUMBER");
export const onChoice = on("CHOICE");
export const onPicture = on("PICTURE");
export const onLive = on("LIVE");
export const onBriefing = on("BRIEFING");
export const onAsk = on("ASK");

export function selfTest({ unit, measurements, log }: Context) {
  const serial = unit.serial_number;
  log.info("Supply switched on");
  measurements.rail = /^(FAIL|ERROR)/.test(serial) ? 4.61 : serial.startsWith("MARGINAL") ? 5.18 : 5.02;
  measurements.ripple = serial.startsWith("FAIL") ? 72 : 18;
  if (serial.startsWith("ERROR")) throw new Error("The multimeter does not answer");
}

export async function waitForAbort({ signal }: Context) {
  await once(signal, "abort");
}

export async function sweep({ ui }: Context) {
  const points: number[][] = [];
  for (let point = 1; point <= 200; point++) {
    const volts = 5 - 5 * Math.exp(-point / 40) * Math.cos(point / 8);
    points.push([point / 100, volts]);
    ui.trace = points;
    ui.reading = `${volts.toFixed(2)} V`;
    ui.done = point;
    await sleep(1);
  }
}

export function swapPicture({ ui }: Context) {
  ui.photo = "images/pointed.svg";
}

export async function powerOff({ unit, signal }: Context) {
  if (unit.serial_number.endsWith("STUCK")) await once(signal, "abort");
}
