"use client";

import { clsx } from "clsx";
import { usePathname } from "next/navigation";
import { PlainLink } from "./link.tsx";

export interface Tab {
  label: string;
  href: string;
  count?: number;
}

/** The longest of `hrefs` that is the path itself or a folder above it. */
export function closestHref(hrefs: string[], pathname: string): string | undefined {
  const pathOf = (href: string) => href.split("?")[0] ?? href;
  return hrefs
    .filter((href) => pathname === pathOf(href) || pathname.startsWith(`${pathOf(href)}/`))
    .sort((a, b) => pathOf(b).length - pathOf(a).length)[0];
}

/** Each tab is a page. `current` is the href of the open one, for tabs that differ only in their query. */
export function Tabs({ label, tabs, current }: { label: string; tabs: Tab[]; current?: string }) {
  const pathname = usePathname();
  const hrefs = tabs.map((tab) => tab.href);
  const open = current ?? closestHref(hrefs, pathname);
  return (
    <nav aria-label={label} className="flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--color-line)]">
      {tabs.map((tab) => (
        <PlainLink
          key={tab.href}
          href={tab.href}
          scroll={false}
          aria-current={tab.href === open ? "page" : undefined}
          className={clsx(
            "flex h-9 shrink-0 items-center gap-1.5 border-b-2 font-medium -outline-offset-2",
            tab.href === open ? "border-ink" : "border-transparent text-muted hover:text-ink",
          )}
        >
          {tab.label}
          {tab.count !== undefined && (
            <span className="rounded bg-subtle px-1.5 text-xs tabular-nums">{tab.count}</span>
          )}
        </PlainLink>
      ))}
    </nav>
  );
}
