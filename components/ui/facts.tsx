import { clsx } from "clsx";
import type { ReactNode } from "react";

/** Labelled values: a grid across the page, or with `stacked` a list for a narrow column. */
export function Facts({ stacked, children }: { stacked?: boolean; children: ReactNode }) {
  const layout = stacked
    ? "gap-y-2 *:grid *:grid-cols-[minmax(0,2fr)_minmax(0,3fr)] *:items-baseline *:gap-3"
    : "grid-cols-[repeat(auto-fill,minmax(8.5rem,1fr))] gap-x-6 gap-y-4";
  return <dl className={clsx("grid", layout)}>{children}</dl>;
}

/** Left out when it has no value. */
export function Fact({ label, children }: { label: string; children: ReactNode }) {
  if (children === null || children === undefined || children === false || children === "") return null;
  return (
    <div className="wrap-anywhere min-w-0">
      <dt className="text-muted text-xs/5">{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}
