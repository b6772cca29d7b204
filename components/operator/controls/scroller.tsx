import { clsx } from "clsx";
import { ChevronsDown } from "lucide-react";
import { type ComponentProps, useEffect, useRef, useState } from "react";
import { useWording } from "../text/wording.ts";

/** Less than this below the fold is only padding. */
const SLACK_PX = 28;

/**
 * A region that scrolls, by keyboard too. A touch panel shows no scroll bar, so while there is more below, a button
 * says so and goes there: an instruction out of sight must not be missed.
 */
export function Scroller({ label, className, children, ...props }: ComponentProps<"section"> & { label: string }) {
  const { t } = useWording();
  const region = useRef<HTMLElement>(null);
  const [hasMore, setHasMore] = useState(false);
  useEffect(() => (region.current ? watchFold(region.current, setHasMore) : undefined), []);
  return (
    <section
      ref={region}
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: without focus, a keyboard could not scroll it
      tabIndex={0}
      className={clsx("min-h-0 scroll-py-3 overflow-y-auto -outline-offset-4!", className)}
      {...props}
    >
      {children}
      <div className="pointer-events-none sticky bottom-0 h-0 shrink-0">
        {hasMore && (
          <button
            type="button"
            tabIndex={-1}
            aria-label={t("moreBelow")}
            className="pointer-events-auto absolute inset-x-0 bottom-1 mx-auto grid h-11 w-20 place-items-center rounded-full bg-op-bar text-white shadow-black/30 shadow-lg ring-2 ring-white"
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => region.current?.scrollBy({ top: region.current.clientHeight * 0.7 })}
          >
            <ChevronsDown aria-hidden className="size-7" />
          </button>
        )}
      </div>
    </section>
  );
}

function watchFold(region: HTMLElement, report: (hasMore: boolean) => void): () => void {
  const look = () => report(region.scrollHeight - region.scrollTop - region.clientHeight > SLACK_PX);
  const sizes = new ResizeObserver(look);
  const watchChildren = (): void => {
    sizes.disconnect();
    for (const element of [region, ...region.children]) sizes.observe(element);
  };
  const changes = new MutationObserver(watchChildren);
  watchChildren();
  changes.observe(region, { childList: true });
  region.addEventListener("scroll", look, { passive: true });
  return () => {
    sizes.disconnect();
    changes.disconnect();
    region.removeEventListener("scroll", look);
  };
}
