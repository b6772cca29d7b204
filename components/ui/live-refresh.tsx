"use client";

import { clsx } from "clsx";
import { useLiveRefresh } from "./use-live-refresh.ts";

/** Keeps a server-rendered page up to date, and says whether it can. */
export function LiveRefresh({ topics }: { topics: readonly string[] }) {
  const connected = useLiveRefresh(topics);
  return (
    <span className="flex items-center gap-1.5 text-muted text-xs print:hidden">
      <span className={clsx("size-1.5 rounded-full", connected ? "bg-accent" : "bg-line-strong")} />
      {connected ? "Live" : "Connecting"}
    </span>
  );
}
