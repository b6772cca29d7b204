// The locale is fixed so that the server and the browser draw the same text.
const COUNT = new Intl.NumberFormat("en-US");

export function formatCount(count: number): string {
  return COUNT.format(count);
}

/** "1 run", "1,200 runs" */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** Rounds to significant digits, so that microamps never read as zero. Whole numbers keep every digit. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** As `formatNumber`, with more digits where rounding would put the value on a limit or on its other side. */
export function formatAgainstLimits(value: number, limits: readonly number[]): string {
  for (let digits = 6; digits < 17; digits++) {
    const shown = Number(value.toPrecision(digits));
    const honest = limits.every((limit) => Math.sign(shown - limit) === Math.sign(value - limit));
    if (honest) return formatNumber(value, digits);
  }
  return String(value);
}

/** A fraction as a percentage. It reads 100% or 0% only when it is exactly that. */
export function formatPercent(fraction: number | null): string {
  if (fraction === null || !Number.isFinite(fraction)) return "–";
  if (fraction > 0.999 && fraction < 1) return ">99.9%";
  if (fraction > 0 && fraction < 0.001) return "<0.1%";
  return `${Number((fraction * 100).toFixed(1))}%`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 0) return `-${formatDuration(-milliseconds)}`;
  if (milliseconds < 10) return `${Number(milliseconds.toFixed(1))} ms`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(milliseconds < 9995 ? 2 : 1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB"];

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), BYTE_UNITS.length - 1);
  return `${Number((bytes / 1000 ** power).toFixed(1))} ${BYTE_UNITS[power]}`;
}

/** A value with its unit, to as many digits as it takes to show a difference of `detail`. */
export function formatMeasure(value: number, units: string | null, detail = value / 100): string {
  const digits = Math.ceil(Math.log10(Math.abs(value / detail) || 1)) + 2;
  const text = formatNumber(value, Math.min(Math.max(digits, 4), 15));
  return units ? `${text} ${units}` : text;
}
