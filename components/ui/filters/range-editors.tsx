"use client";

import { formatTime, instantOf, startOfDay, wallClock } from "../../../core/display/zoned-time.ts";
import { Button } from "../button.tsx";
import { useViewer } from "../viewer.tsx";
import { EditorForm, type EditorProps } from "./editor-form.tsx";
import type { DurationFilter, TimeFilter } from "./filter.ts";

const PRESETS = [
  { label: "Today", days: 1 },
  { label: "7 days", days: 7 },
  { label: "30 days", days: 30 },
  { label: "90 days", days: 90 },
];

const isTime = (text: string | null): text is string => !Number.isNaN(Date.parse(text ?? ""));
const secondsOf = (duration: string | null) => duration?.match(/^PT([\d.]+)S$/)?.[1];

/** A value that cannot be read is shown as it stands in the URL, beside the server's message about it. */
export function describeRange(filter: TimeFilter | DurationFilter, query: URLSearchParams, timeZone: string): string {
  const [from, to] = [filter.from, filter.to].map((key) => {
    const value = query.get(key);
    if (filter.kind === "duration") return secondsOf(value) ? `${secondsOf(value)} s` : value;
    return isTime(value) ? formatTime(value, timeZone, "minute").replace(" 00:00", "") : value;
  });
  if (from && to) return `${from} to ${to}`;
  if (from) return `from ${from}`;
  return to ? `up to ${to}` : "";
}

export function TimeEditor({ filter, query, apply }: EditorProps<TimeFilter>) {
  const { timeZone } = useViewer();
  const sent = (clock: string) => clock && instantOf(clock, timeZone).toISOString();
  const input = (key: string) => {
    const value = query.get(key);
    const defaultValue = isTime(value) ? wallClock(value, timeZone).slice(0, 16) : "";
    return { name: key, type: "datetime-local", min: "1970-01-01T00:00", max: "2999-12-31T23:59", defaultValue };
  };
  return (
    <>
      <div className="flex justify-between border-b p-1.5">
        {PRESETS.map(({ label, days }) => (
          <Button
            key={label}
            variant="ghost"
            size="small"
            onClick={() =>
              apply({ [filter.from]: startOfDay(new Date(), timeZone, days - 1).toISOString(), [filter.to]: null })
            }
          >
            {label}
          </Button>
        ))}
      </div>
      <EditorForm
        onApply={(entered) =>
          apply({ [filter.from]: sent(entered(filter.from)), [filter.to]: sent(entered(filter.to)) })
        }
      >
        <label>
          From ({timeZone})
          <input className="control" {...input(filter.from)} />
        </label>
        <label>
          To
          <input className="control" {...input(filter.to)} />
        </label>
      </EditorForm>
    </>
  );
}

export function DurationEditor({ filter, query, apply }: EditorProps<DurationFilter>) {
  const sent = (seconds: string) => seconds && `PT${Number(seconds)}S`;
  const input = (key: string) => ({
    name: key,
    type: "number",
    min: 0,
    step: 0.001,
    defaultValue: secondsOf(query.get(key)),
  });
  return (
    <EditorForm
      onApply={(entered) => apply({ [filter.from]: sent(entered(filter.from)), [filter.to]: sent(entered(filter.to)) })}
    >
      <label>
        At least, in seconds
        <input className="control" {...input(filter.from)} />
      </label>
      <label>
        At most, in seconds
        <input className="control" {...input(filter.to)} />
      </label>
    </EditorForm>
  );
}
