/** Dates and times in cells, as people and spreadsheets write them. */
import type { ReadingOptions } from "../../../core/api/column-mapping.ts";
import { instantOf } from "../../../core/display/zoned-time.ts";
import { JiglineError } from "../../../core/errors/error.ts";

type DateOrder = NonNullable<ReadingOptions["dateOrder"]>;
type Day = [year: number, month: number, day: number];

export interface CellTime {
  /** Unix milliseconds. */
  instant: number;
  /** The same, but with a time that has no offset read as UTC. It does not change with the time zone chosen. */
  written: number;
  hasTimeOfDay: boolean;
}

const DAY_MS = 86_400_000;
const LONGEST_CELL = 80;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const CLOCK =
  /(?:^|[t\s,_]+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt)?\s*([+-]\d\d(?::?\d\d)?)?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)(.*))?$/;
const NUMERIC = /^(\d{1,4})([-/.])\s?(\d{1,2})\2\s?(\d{1,4})\.?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/;

function tidy(cell: string): string {
  const text = cell
    .slice(0, LONGEST_CELL)
    .normalize("NFKC")
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(/[年月]/g, "-")
    .replace("日", " ");
  const [, year, month, day, hour, minute, second, rest] = COMPACT.exec(text) ?? [];
  return year ? `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}${rest}` : ""}` : text.trim();
}

export function isTimeOfDay(cell: string): boolean {
  return CLOCK.exec(tidy(cell))?.index === 0;
}

const datePart = (text: string) => text.replace(CLOCK, "").trim();
const fullYear = (year: number) => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));

/** Undefined unless the calendar has such a day. */
function midnightOf([written, month, day]: Day): number | undefined {
  const date = new Date(Date.UTC(fullYear(written), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day && fullYear(written) >= 1900
    ? date.getTime()
    : undefined;
}

function readingsOf(date: string): Partial<Record<DateOrder, number>> | undefined {
  const match = NUMERIC.exec(date);
  if (!match) return undefined;
  const [a, b, c] = [match[1], match[3], match[4]].map(Number) as Day;
  if (match[1]?.length === 4) return { YMD: midnightOf([a, b, c]) };
  return { DMY: midnightOf([c, b, a]), MDY: midnightOf([c, a, b]), YMD: c < 100 ? midnightOf([a, b, c]) : undefined };
}

/** `31 Jan 2026`, `31-Jan-26`, `January 31st, 2026` or `2026-Jan-31`. */
function namedDay(date: string): number | undefined {
  const month = MONTHS.findIndex((name) => new RegExp(`(^|[^a-z])${name}`).test(date)) + 1;
  const [first, second, third] = date.match(/\d+/g)?.map(Number) ?? [];
  if (!month || first === undefined || second === undefined || third !== undefined) return undefined;
  return midnightOf(first > 31 ? [first, month, second] : [second, month, first]);
}

/** Reads the times of one file, all of whose dates have day and month in one order. */
export class TimeReader {
  private readonly order: DateOrder | undefined;
  private readonly offsets = new Map<number, number>();

  constructor(
    cells: Iterable<string>,
    private readonly timeZone: string,
    declared: DateOrder | undefined,
  ) {
    this.order = declared ?? TimeReader.orderShownBy(cells);
  }

  /** Only a day past the 12th tells, or dots, which no country writes after the month first. */
  private static orderShownBy(cells: Iterable<string>): DateOrder | undefined {
    const shown = new Set<DateOrder>();
    let isDotted = false;
    for (const date of new Set(Array.from(cells, (cell) => datePart(tidy(cell))))) {
      const { DMY, MDY } = readingsOf(date) ?? {};
      if ((DMY === undefined) !== (MDY === undefined)) shown.add(DMY === undefined ? "MDY" : "DMY");
      isDotted ||= DMY !== undefined && date.includes(".");
    }
    if (shown.size === 0 && isDotted) return "DMY";
    return shown.size === 1 ? [...shown][0] : undefined;
  }

  read(cell: string, line: number): CellTime {
    const text = tidy(cell);
    const time = /^\d+([.,]\d+)?$/.test(text)
      ? this.fromCount(Number(text.replace(",", ".")))
      : this.fromText(text, cell, line);
    if (time) return time;
    throw new JiglineError("invalid_value", `"${cell}" is not a date and time.`, {
      suggestion: "Write it as 2026-01-31 14:05:00.",
    });
  }

  /** A spreadsheet's count of days, or Unix seconds or milliseconds. For any likely date, their ranges are far apart. */
  private fromCount(count: number): CellTime | undefined {
    if (count > 20_000 && count < 80_000)
      return this.local(Date.UTC(1899, 11, 30) + Math.round(count * 86_400) * 1000, !Number.isInteger(count));
    const instant = Math.round(count < 1e11 ? count * 1000 : count);
    return instant > 3e11 && instant < 5e12 ? { instant, written: instant, hasTimeOfDay: true } : undefined;
  }

  private fromText(text: string, cell: string, line: number): CellTime | undefined {
    const midnight = this.dayOf(datePart(text), cell, line);
    if (midnight === undefined) return undefined;
    const [clock, hour = "0", minute = "0", second = "0", fraction = "0", half, utc, offset] = CLOCK.exec(text) ?? [];
    if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined;
    const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
    const written =
      midnight +
      ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 +
      Number(fraction.padEnd(3, "0").slice(0, 3));
    if (!utc && !offset) return this.local(written, clock !== undefined);
    const [, sign = "+", offsetHours = "0", offsetMinutes = "0"] = /([+-])(\d\d):?(\d\d)?/.exec(offset ?? "") ?? [];
    const instant = written - Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) * 60_000;
    return { instant, written: instant, hasTimeOfDay: true };
  }

  private dayOf(date: string, cell: string, line: number): number | undefined {
    const readings = readingsOf(date);
    if (!readings) return namedDay(date);
    if (!("DMY" in readings)) return readings.YMD;
    if (this.order) return readings[this.order];
    const { DMY, MDY } = readings;
    if (DMY === undefined || MDY === undefined || DMY === MDY) return DMY ?? MDY;
    throw new JiglineError(
      "ambiguous_file",
      `The date "${cell}" is ambiguous: it can be read with the day or the month first.`,
      {
        position: { file: "", line },
        suggestion: "Set the date order to DMY or MDY.",
      },
    );
  }

  /** A zone's offset changes only on a quarter of an hour, and looking it up is slow. */
  private local(written: number, hasTimeOfDay: boolean): CellTime {
    const quarter = written - (written % (DAY_MS / 96));
    const offset =
      this.offsets.get(quarter) ??
      quarter - instantOf(new Date(quarter).toISOString().slice(0, 19), this.timeZone).getTime();
    this.offsets.set(quarter, offset);
    return { instant: written - offset, written, hasTimeOfDay };
  }
}
