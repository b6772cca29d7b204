import { instantOf, wallClock } from "../display/zoned-time.ts";

export const PERIOD_LENGTHS = ["hour", "day", "week", "month", "year"] as const;
export type PeriodLength = (typeof PERIOD_LENGTHS)[number];

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const USUAL_MS = { hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS, month: 30.4 * DAY_MS, year: 365.25 * DAY_MS };
const MOST_CHOSEN = { hour: 48, day: 100, week: 110, month: 120 };

export function periodsIn(spanMs: number, length: PeriodLength): number {
  return spanMs / USUAL_MS[length];
}

/** The shortest of which a chart can show them all. */
export function periodLengthFor(spanMs: number): PeriodLength {
  return (
    PERIOD_LENGTHS.find((length) => length === "year" || periodsIn(spanMs, length) <= MOST_CHOSEN[length]) ?? "year"
  );
}

/** Calendar dates are held as midnight UTC, where every day is as long as the next. */
function nthDate(date: Date, length: Exclude<PeriodLength, "hour">, n: number): Date {
  const moved = new Date(date);
  if (length === "day") moved.setUTCDate(date.getUTCDate() + n);
  if (length === "week") moved.setUTCDate(date.getUTCDate() - ((date.getUTCDay() + 6) % 7) + 7 * n);
  if (length === "month") moved.setUTCMonth(date.getUTCMonth() + n, 1);
  if (length === "year") moved.setUTCFullYear(date.getUTCFullYear() + n, 0, 1);
  return moved;
}

/**
 * The start of each period from the one that holds `first` to the one that holds `last`, by the clocks of `timeZone`.
 * So a day may have 23 or 25 hours. Weeks start on Monday.
 */
export function periodStarts(first: Date, last: Date, length: PeriodLength, timeZone: string): Date[] {
  const clock = wallClock(first, timeZone);
  const starts: Date[] = [];
  if (length === "hour") {
    const intoHour = Date.parse(`1970-01-01T00${clock.slice(13)}Z`) + first.getUTCMilliseconds();
    for (let at = first.getTime() - intoHour; at <= last.getTime(); at += HOUR_MS) starts.push(new Date(at));
    return starts;
  }
  const [firstDate, lastDate] = [new Date(clock.slice(0, 10)), new Date(wallClock(last, timeZone).slice(0, 10))];
  for (let n = 0; nthDate(firstDate, length, n) <= lastDate; n++) {
    starts.push(instantOf(nthDate(firstDate, length, n).toISOString().slice(0, 19), timeZone));
  }
  return starts;
}
