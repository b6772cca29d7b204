"use client";

import { Segmented } from "../ui/segmented.tsx";
import { useUrlQuery } from "../ui/use-url-query.ts";

interface UrlChoiceProps {
  label: string;
  /** The key in the query string. */
  name: string;
  /** What holds where the URL does not say. */
  usual: string;
  options: readonly { value: string; label: string }[];
}

export function UrlChoice({ label, name, usual, options }: UrlChoiceProps) {
  const { query, change } = useUrlQuery();
  return (
    <div className="max-w-full overflow-x-auto">
      <Segmented
        label={label}
        value={query.get(name) ?? usual}
        options={options}
        onChange={(value) => change({ [name]: value })}
      />
    </div>
  );
}

const WINDOWS = [
  { value: "1", label: "Day" },
  { value: "7", label: "7 days" },
  { value: "30", label: "30 days" },
  { value: "90", label: "90 days" },
  { value: "0", label: "All" },
];

/** Dates chosen in the filter bar take the place of these. */
export function WindowChoice({ usual }: { usual: number }) {
  const { query, change } = useUrlQuery();
  const value = query.has("started_after") ? "" : (query.get("days") ?? String(usual));
  return (
    <Segmented
      label="Window"
      value={value}
      options={WINDOWS}
      onChange={(days) => change({ days, started_after: null })}
    />
  );
}
