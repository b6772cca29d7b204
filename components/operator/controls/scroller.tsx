import { clsx } from "clsx";
import type { ComponentProps } from "react";

/** A region that scrolls, by keyboard too. */
export function Scroller({ label, className, ...props }: ComponentProps<"section"> & { label: string }) {
  return (
    <section
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: without focus, a keyboard could not scroll it
      tabIndex={0}
      className={clsx("min-h-0 overflow-y-auto -outline-offset-4!", className)}
      {...props}
    />
  );
}
