"use client";

import { clsx } from "clsx";
import { ChevronDown, X } from "lucide-react";
import { Popover } from "radix-ui";
import { useState } from "react";
import type { QueryChanges } from "../use-url-query.ts";
import { useViewer } from "../viewer.tsx";
import { type Filter, keysOf } from "./filter.ts";
import { DurationEditor, describeRange, TimeEditor } from "./range-editors.tsx";
import { ChoiceEditor, describeValues, TextEditor } from "./value-editors.tsx";

interface FilterPillProps {
  filter: Filter;
  query: URLSearchParams;
  change: (changes: QueryChanges) => void;
}

export function FilterPill({ filter, query, change }: FilterPillProps) {
  const { timeZone } = useViewer();
  const [open, setOpen] = useState(false);
  const summary = "name" in filter ? describeValues(filter, query) : describeRange(filter, query, timeZone);

  function apply(changes: QueryChanges) {
    change(changes);
    setOpen(false);
  }

  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <div
        className={clsx(
          "flex h-8 max-w-full items-center rounded-md border",
          summary ? "border-accent/30 bg-accent-soft" : "border-line-strong bg-surface hover:bg-subtle",
        )}
      >
        <Popover.Trigger className="flex h-full min-w-0 items-center gap-1.5 whitespace-nowrap rounded-md pr-2 pl-2.5">
          {filter.label}
          {summary ? (
            <span className="max-w-72 truncate font-medium text-accent">{summary}</span>
          ) : (
            <ChevronDown className="size-3.5 text-muted" />
          )}
        </Popover.Trigger>
        {summary && (
          <button
            type="button"
            aria-label={`Remove the ${filter.label} filter`}
            onClick={() => apply(Object.fromEntries(keysOf(filter).map((key) => [key, null])))}
            className="grid h-full w-6 shrink-0 place-items-center rounded-md text-muted hover:text-ink"
          >
            <X className="size-3.5" />
          </button>
        )}
      </div>
      <Popover.Portal>
        <Popover.Content
          aria-label={filter.label}
          align="start"
          sideOffset={6}
          collisionPadding={8}
          className="floating w-68"
        >
          {filter.kind === "choice" && (
            <ChoiceEditor filter={filter} query={query} apply={filter.single ? apply : change} />
          )}
          {filter.kind === "text" && <TextEditor filter={filter} query={query} apply={apply} />}
          {filter.kind === "time" && <TimeEditor filter={filter} query={query} apply={apply} />}
          {filter.kind === "duration" && <DurationEditor filter={filter} query={query} apply={apply} />}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
