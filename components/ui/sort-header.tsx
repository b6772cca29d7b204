"use client";

import { clsx } from "clsx";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import { PlainLink } from "./link.tsx";
import { useUrlQuery } from "./use-url-query.ts";

export interface Sort {
  by: string;
  order: "asc" | "desc";
}

interface SortHeaderProps {
  label: string;
  by: string;
  defaultSort?: Sort;
  className: string;
}

export function SortHeader({ label, by, defaultSort, className }: SortHeaderProps) {
  const { query, hrefWith } = useUrlQuery();
  const active = (query.get("sort_by") ?? defaultSort?.by) === by;
  const ascending = active && (query.get("sort_order") ?? defaultSort?.order) === "asc";
  const Arrow = ascending ? ArrowUp : ArrowDown;
  const direction = ascending ? "ascending" : "descending";
  return (
    <th scope="col" aria-sort={active ? direction : undefined} className={className}>
      <PlainLink
        href={hrefWith({ sort_by: by, sort_order: ascending ? "desc" : "asc" })}
        scroll={false}
        className={clsx("inline-flex h-6 items-center gap-1 rounded-xs hover:text-ink", active && "text-ink")}
      >
        {label}
        {active ? <Arrow className="size-3" /> : <ChevronsUpDown className="size-3 opacity-50" />}
      </PlainLink>
    </th>
  );
}
