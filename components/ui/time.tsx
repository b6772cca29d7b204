"use client";

import { useViewer } from "./viewer.tsx";
import { formatTime, type TimePrecision } from "./zoned-time.ts";

/** An instant in the site's time zone. */
export function Time({ value, to }: { value: string | number | Date; to?: TimePrecision }) {
  const { timeZone } = useViewer();
  return (
    <time
      dateTime={new Date(value).toISOString()}
      title={`${formatTime(value, timeZone)} ${timeZone}`}
      className="whitespace-nowrap tabular-nums"
    >
      {formatTime(value, timeZone, to)}
    </time>
  );
}
