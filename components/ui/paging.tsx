"use client";

import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { formatCount } from "../../core/display/format-number.ts";
import { Button, ButtonLink } from "./button.tsx";
import { useUrlQuery } from "./use-url-query.ts";

const DEFAULT_PAGE_SIZE = 50;

interface PagingProps {
  /** The `meta` of a list operation's answer. */
  meta: { next_cursor: number | null; total?: number };
  /** The number of rows on this page. */
  shown: number;
}

/** The foot of a table whose `cursor` in the URL is an offset. */
export function Paging({ meta, shown }: PagingProps) {
  const { query, hrefWith } = useUrlQuery();
  const offset = Number(query.get("cursor")) || 0;
  const previous = offset - (Number(query.get("limit")) || DEFAULT_PAGE_SIZE);
  if (offset === 0 && meta.next_cursor === null && (shown === 0 || meta.total === undefined)) return null;
  const range = shown === 0 ? "Past the last page" : `${formatCount(offset + 1)}–${formatCount(offset + shown)}`;
  const total = meta.total ?? (meta.next_cursor === null ? offset + shown : undefined);
  return (
    <div className="flex min-h-9 items-center gap-2 border-t px-4 py-1.5">
      <span className="mr-auto text-muted text-xs tabular-nums">
        {range}
        {shown > 0 && total !== undefined && ` of ${formatCount(total)}`}
      </span>
      {(offset > 0 || meta.next_cursor !== null) && (
        <>
          <Step href={offset > 0 && hrefWith({ cursor: previous > 0 && shown > 0 ? String(previous) : null })}>
            <ChevronLeft /> Previous
          </Step>
          <Step href={meta.next_cursor !== null && hrefWith({ cursor: String(meta.next_cursor) })}>
            Next <ChevronRight />
          </Step>
        </>
      )}
    </div>
  );
}

function Step({ href, children }: { href: string | false; children: ReactNode }) {
  return href ? (
    <ButtonLink size="small" href={href}>
      {children}
    </ButtonLink>
  ) : (
    <Button size="small" disabled>
      {children}
    </Button>
  );
}
