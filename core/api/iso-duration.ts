export const ISO_DURATION =
  /^P(?=.)(?:(\d{1,4})W)?(?:(\d{1,5})D)?(?:T(?=.)(?:(\d{1,7}(?:\.\d+)?)H)?(?:(\d{1,9}(?:\.\d+)?)M)?(?:(\d{1,11}(?:\.\d+)?)S)?)?$/;

const UNIT_MS = [604_800_000, 86_400_000, 3_600_000, 60_000, 1000];

/** For text that matches `ISO_DURATION`. */
export function millisecondsOf(duration: string): number {
  const amounts = ISO_DURATION.exec(duration)?.slice(1) ?? [];
  return Math.round(UNIT_MS.reduce((total, unit, index) => total + unit * Number(amounts[index] ?? 0), 0));
}

/** 90,500 ms is `PT1M30.5S`. */
export function isoDuration(milliseconds: number): string {
  const whole = Math.max(0, Math.round(milliseconds));
  const hours = Math.floor(whole / 3_600_000);
  const minutes = Math.floor(whole / 60_000) % 60;
  const seconds = (whole % 60_000) / 1000;
  const parts = [hours ? `${hours}H` : "", minutes ? `${minutes}M` : "", seconds ? `${seconds}S` : ""];
  return `PT${parts.join("") || "0S"}`;
}
