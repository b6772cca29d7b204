"use client";

import { formatTime, type TimePrecision } from "../../core/display/zoned-time.ts";
import { useViewer } from "./viewer.tsx";

const NOT_IN_A_PHONE_TABLE = "max-sm:in-[td]:hidden";

/** An instant in the site's time zone. */
export function Time({ value, to }: { value: string | number | Date; to?: TimePrecision }) {
  const { timeZone } = useViewer();
  const text = formatTime(value, timeZone, to);
  return (
    <time
      dateTime={new Date(value).toISOString()}
      title={`${formatTime(value, timeZone)} ${timeZone}`}
      className="whitespace-nowrap tabular-nums"
    >
      <span className={to === "day" ? undefined : NOT_IN_A_PHONE_TABLE}>{text.slice(0, "2026-".length)}</span>
      {text.slice("2026-".length, "2026-01-31 08:00".length)}
      <span className={NOT_IN_A_PHONE_TABLE}>{text.slice("2026-01-31 08:00".length)}</span>
    </time>
  );
}
