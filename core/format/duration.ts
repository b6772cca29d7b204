const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const LONGEST_TEXT = 60;

export const DURATION_RULE = "whole milliseconds, or whole numbers with ms, s, m or h, such as 500ms or 1h30m";

/** Milliseconds from `250`, `500ms` or `1h30m`. Undefined for `1.5s`, `"30"`, `0s` and all else. */
export function parseDuration(written: unknown): number | undefined {
  if (typeof written === "number") return Number.isSafeInteger(written) && written >= 0 ? written : undefined;
  if (typeof written !== "string" || written.length > LONGEST_TEXT) return undefined;
  const text = written.replace(/\s/g, "");
  if (!/^(\d+(ms|s|m|h))+$/.test(text)) return undefined;
  let total = 0;
  for (const [, count, unit = ""] of text.matchAll(/(\d+)(ms|s|m|h)/g)) total += Number(count) * (UNIT_MS[unit] ?? 0);
  return total > 0 && Number.isSafeInteger(total) ? total : undefined;
}
