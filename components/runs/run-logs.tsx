"use client";

import { clsx } from "clsx";
import { useState } from "react";
import { countOf } from "../../core/display/format-number.ts";
import { LOG_LEVELS, type LogLevel } from "../../core/run/outcomes.ts";
import type { RecordLog } from "../../core/run/record.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { Segmented } from "../ui/segmented.tsx";

const LINES_AT_ONCE = 200;

const FLOORS = [
  { value: "DEBUG", label: "All" },
  { value: "INFO", label: "Info" },
  { value: "WARNING", label: "Warnings" },
  { value: "ERROR", label: "Errors" },
] as const;

const COLOURS: Record<LogLevel, string> = {
  DEBUG: "text-muted",
  INFO: "text-muted",
  WARNING: "text-warn",
  ERROR: "text-fail",
  CRITICAL: "text-fail",
};

const sourceOf = (log: RecordLog) => log.phase_key ?? log.plug_key ?? "";

export function RunLogs({ logs, startedAt }: { logs: RecordLog[]; startedAt: string }) {
  const [floor, setFloor] = useState<LogLevel>("DEBUG");
  const [text, setText] = useState("");
  const [shown, setShown] = useState(LINES_AT_ONCE);
  const matching = [...logs.entries()].filter(
    ([, log]) =>
      LOG_LEVELS.indexOf(log.level) >= LOG_LEVELS.indexOf(floor) &&
      `${sourceOf(log)} ${log.message}`.toLowerCase().includes(text.toLowerCase()),
  );
  const controls = (
    <>
      <input
        type="search"
        aria-label="Search the logs"
        placeholder="Search"
        className="control h-7! w-32!"
        onChange={(event) => setText(event.target.value)}
      />
      <Segmented label="Lowest level shown" value={floor} options={FLOORS} onChange={setFloor} />
    </>
  );
  return (
    <Card id="logs" title="Logs" actions={controls} flush>
      <ol className="py-2 font-mono text-xs/5">
        {matching.slice(0, shown).map(([position, log]) => (
          <Line key={position} log={log} startedAt={startedAt} />
        ))}
        {matching.length === 0 && <li className="px-4 py-2 font-sans text-muted">No line matches.</li>}
      </ol>
      {matching.length > shown && (
        <div className="border-t p-2 text-center">
          <Button size="small" onClick={() => setShown(shown * 5)}>
            Show more ({countOf(matching.length - shown, "line")} left)
          </Button>
        </div>
      )}
    </Card>
  );
}

function Line({ log, startedAt }: { log: RecordLog; startedAt: string }) {
  const seconds = (Date.parse(log.timestamp) - Date.parse(startedAt)) / 1000;
  const place = log.source_file && `${log.source_file}:${log.line_number}`;
  return (
    <li className="flex gap-x-3 px-4 hover:bg-subtle/50 max-sm:flex-wrap max-sm:py-1">
      <time dateTime={log.timestamp} title={log.timestamp} className="shrink-0 text-muted sm:min-w-16 sm:text-right">
        {seconds.toFixed(3)} s
      </time>
      <span className={clsx("w-15 shrink-0", COLOURS[log.level])}>{log.level}</span>
      <span className="wrap-anywhere whitespace-pre-wrap max-sm:w-full sm:flex-1">
        {sourceOf(log) && <span className="text-muted">{sourceOf(log)} </span>}
        {log.message}
      </span>
      <span title={place} className="max-w-40 truncate text-muted max-md:hidden">
        {place.split(/[/\\]/).at(-1)}
      </span>
    </li>
  );
}
