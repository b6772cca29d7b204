import { type ReactNode, useEffect, useRef, useState } from "react";
import { useWording } from "../text/wording.ts";

/** A tile reads best at about this width over height. */
const TILE_SHAPE = 1.5;

/** The number of columns that gives the largest tiles, preferring a grid with no holes. */
function columnsFor(count: number, width: number, height: number): number {
  const merit = (columns: number): number => {
    const rows = Math.ceil(count / columns);
    return Math.min(width / columns / TILE_SHAPE, height / rows) * (count % columns === 0 ? 1.4 : 1);
  };
  return Array.from({ length: count }, (_, index) => index + 1).reduce(
    (best, each) => (merit(each) > merit(best) ? each : best),
    1,
  );
}

/**
 * All slots at once, never scrolled. The columns follow the whole screen and not the grid's own box, so that each
 * tile keeps its place among the others when a question opens beside them.
 */
export function SlotGrid({ count, children }: { count: number; children: ReactNode }) {
  const { t } = useWording();
  const grid = useRef<HTMLElement>(null);
  const [columns, setColumns] = useState(1);
  useEffect(() => {
    const screen = grid.current?.closest(".operator-screen");
    if (!screen) return;
    const observer = new ResizeObserver(() =>
      setColumns(columnsFor(count, screen.clientWidth * 0.8, screen.clientHeight * 0.7)),
    );
    observer.observe(screen);
    return () => observer.disconnect();
  }, [count]);
  return (
    <section
      ref={grid}
      aria-label={t("slots")}
      className="grid min-h-0 min-w-0 flex-2 auto-rows-fr"
      style={{
        gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
        gap: `calc(var(--op-unit) * ${count > 12 ? 0.25 : 0.5})`,
      }}
    >
      {children}
    </section>
  );
}
