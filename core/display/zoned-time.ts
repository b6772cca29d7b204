import { DAY_MS } from "../time-units.ts";

const formats = new Map<string, Intl.DateTimeFormat>();

/** What a clock in `timeZone` reads at an instant: `2026-03-29T14:05:09`. */
export function wallClock(instant: string | number | Date, timeZone: string): string {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      hourCycle: "h23",
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
    });
  formats.set(timeZone, format);
  const parts = format.formatToParts(new Date(instant)).map(({ type, value }) => [type, value] as const);
  const { year, month, day, hour, minute, second } = Object.fromEntries(parts);
  return `${year?.padStart(4, "0")}-${month}-${day}T${hour}:${minute}:${second}`;
}

/**
 * The instant at which a clock in `timeZone` reads `clock`. A reading that daylight saving repeats means
 * the first time; one that it skips moves forward.
 */
export function instantOf(clock: string, timeZone: string): Date {
  const reading = Date.parse(`${clock}Z`);
  const offsetAt = (instant: number) => Date.parse(`${wallClock(instant, timeZone)}Z`) - instant;
  const byOffsetBefore = reading - offsetAt(reading - DAY_MS);
  const byOffsetAfter = reading - offsetAt(reading + DAY_MS);
  const exact = [byOffsetBefore, byOffsetAfter].find((instant) => instant + offsetAt(instant) === reading);
  return new Date(exact ?? byOffsetBefore);
}

/** Midnight in `timeZone`, `daysAgo` calendar days before `now`. */
export function startOfDay(now: Date, timeZone: string, daysAgo = 0): Date {
  const today = Date.parse(wallClock(now, timeZone).slice(0, 10));
  const day = new Date(today - daysAgo * DAY_MS).toISOString().slice(0, 10);
  return instantOf(`${day}T00:00:00`, timeZone);
}

const LENGTHS = { day: 10, minute: 16, second: 19 };

export type TimePrecision = keyof typeof LENGTHS;

export function formatTime(instant: string | number | Date, timeZone: string, to: TimePrecision = "second"): string {
  return wallClock(instant, timeZone).slice(0, LENGTHS[to]).replace("T", " ");
}
