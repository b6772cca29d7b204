/** `2026-01-31 08:00:00` in this machine's time zone. */
export function localTime(iso: string | null | undefined): string | undefined {
  // Swedish is the locale whose own format is this one.
  return iso ? new Date(iso).toLocaleString("sv") : undefined;
}

export function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(1)} s`;
}
