import { clsx } from "clsx";

export function Skeleton({ className }: { className: string }) {
  return <div className={clsx("rounded bg-subtle motion-safe:animate-pulse", className)} />;
}

const ROW_WIDTHS = ["w-2/3", "w-1/2", "w-3/4", "w-2/5", "w-3/5", "w-1/3"];

/** Stands in for a card or table while it loads. */
export function LoadingRows() {
  return (
    <div role="status" aria-label="Loading" className="divide-y rounded-lg border bg-surface">
      {ROW_WIDTHS.map((width) => (
        <div key={width} className="px-4 py-3">
          <Skeleton className={clsx("h-3.5", width)} />
        </div>
      ))}
    </div>
  );
}
