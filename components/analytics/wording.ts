import type { Period } from "../../core/api/analytics-figures.ts";
import { formatNumber } from "../../core/display/format-number.ts";
import { wallClock } from "../../core/display/zoned-time.ts";
import type { SpecLimits } from "../../core/statistics/capability.ts";
import type { PeriodLength } from "../../core/statistics/periods.ts";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** For an axis: "14:00", "9 Dec", "Dec 2026". */
export function shortTime(instant: string, length: PeriodLength, timeZone: string): string {
  const clock = wallClock(instant, timeZone);
  const [year, month] = [clock.slice(0, 4), MONTHS[Number(clock.slice(5, 7)) - 1]];
  const day = `${Number(clock.slice(8, 10))} ${month}`;
  return { hour: clock.slice(11, 16), day, week: day, month: `${month} ${year}`, year }[length];
}

export function periodName({ started_after }: Period, length: PeriodLength, timeZone: string): string {
  const short = (as: PeriodLength) => shortTime(started_after, as, timeZone);
  if (length === "hour") return `${short("day")}, ${short("hour")}`;
  if (length === "week") return `Week from ${short("day")} ${short("year")}`;
  return length === "day" ? `${short("day")} ${short("year")}` : short(length);
}

/** A capability index. */
export function formatIndex(index: number | null): string {
  if (index === null) return "–";
  return Math.abs(index) < 1000 ? index.toFixed(2) : index.toExponential(1);
}

export function describeRange({ lower_limit, upper_limit }: SpecLimits, units: string | null): string | null {
  const [lower, upper] = [lower_limit, upper_limit].map((limit) => (limit === null ? null : formatNumber(limit, 12)));
  const range = lower && upper ? `${lower} to ${upper}` : (lower && `≥ ${lower}`) || (upper && `≤ ${upper}`);
  return range && units ? `${range} ${units}` : (range ?? null);
}
