"use client";

import { clsx } from "clsx";
import { useEffect, useRef } from "react";
import type { BuildLogLine } from "../../core/api/deployments.ts";
import { Card } from "../ui/card.tsx";
import { useViewer } from "../ui/viewer.tsx";

const NEAR_END_PX = 40;
const COLOURS: Partial<Record<BuildLogLine["level"], string>> = { WARNING: "text-warn", ERROR: "text-fail" };

/** It follows the newest line, unless the reader has scrolled away from it. */
export function BuildLog({ lines }: { lines: BuildLogLine[] }) {
  const { timeZone } = useViewer();
  const box = useRef<HTMLDivElement>(null);
  const isFollowing = useRef(true);
  useEffect(() => {
    if (lines.length > 0 && isFollowing.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [lines.length]);

  return (
    <Card title="Build log" flush>
      <div
        ref={box}
        role="log"
        aria-label="Build log"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a long log
        tabIndex={0}
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          isFollowing.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;
        }}
        className="max-h-96 overflow-y-auto bg-canvas px-4 py-3 font-mono text-xs/5 -outline-offset-2"
      >
        {lines.length === 0 && <p className="text-muted">Waiting for a worker.</p>}
        {lines.map(({ seq, level, message, created_at }) => (
          <div key={seq} className="flex gap-3">
            <time dateTime={created_at} className="shrink-0 text-muted">
              {new Date(created_at).toLocaleTimeString("en-GB", { timeZone })}
            </time>
            <span className={clsx("wrap-anywhere min-w-0 whitespace-pre-wrap", COLOURS[level])}>
              {level !== "INFO" && `${level.toLowerCase()}: `}
              {message}
            </span>
          </div>
        ))}
      </div>
    </Card>
  );
}
