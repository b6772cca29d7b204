"use client";

import { ListFilter, LoaderCircle } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../button.tsx";
import { useUrlQuery } from "../use-url-query.ts";
import { type Filter, keysOf } from "./filter.ts";
import { FilterPill } from "./filter-pill.tsx";
import { SearchFilter } from "./search-filter.tsx";

interface FilterBarProps {
  filters?: Filter[];
  /** The placeholder of a box that sets `search_query`. Without it there is no box. */
  search?: string;
  /** Goes at the far end. */
  children?: ReactNode;
}

/** Filters that live in the URL, under the names that the list's operation takes. */
export function FilterBar({ filters = [], search, children }: FilterBarProps) {
  const { query, change, pending } = useUrlQuery();
  const [showAll, setShowAll] = useState(false);
  const inUse = (filter: Filter) => keysOf(filter).some((key) => query.has(key));
  const shown = filters.filter((filter) => showAll || !filter.extra || inUse(filter));
  const usedKeys = ["search_query", ...filters.flatMap(keysOf)].filter((key) => query.has(key));
  return (
    <div className="flex flex-wrap items-center gap-2 print:hidden">
      {search && (
        <SearchFilter
          label={search}
          value={query.get("search_query") ?? ""}
          onChange={(text) => change({ search_query: text })}
        />
      )}
      {shown.map((filter) => (
        <FilterPill key={filter.label} filter={filter} query={query} change={change} />
      ))}
      {shown.length < filters.length && (
        <Button variant="ghost" size="small" onClick={() => setShowAll(true)}>
          <ListFilter /> More filters
        </Button>
      )}
      {usedKeys.length > 0 && (
        <Button
          variant="ghost"
          size="small"
          onClick={() => change(Object.fromEntries(usedKeys.map((key) => [key, null])))}
        >
          Clear filters
        </Button>
      )}
      {pending && <LoaderCircle className="size-3.5 animate-spin text-muted" />}
      {children && <div className="ml-auto flex items-center gap-2">{children}</div>}
    </div>
  );
}
