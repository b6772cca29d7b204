import { clsx } from "clsx";
import type { ReactNode } from "react";
import { PlainLink } from "./link.tsx";

export function StatTiles({ children }: { children: ReactNode }) {
  return <div className="grid grid-cols-2 gap-3 md:grid-cols-[repeat(auto-fit,minmax(10rem,1fr))]">{children}</div>;
}

const TONES = { pass: "text-pass", fail: "text-fail", warn: "text-warn" };

interface StatTileProps {
  label: string;
  value: ReactNode;
  /** How the figure is defined, or what it is out of. */
  detail?: ReactNode;
  tone?: keyof typeof TONES;
  /** Where the rows behind the figure are. */
  href?: string;
}

export function StatTile({ label, value, detail, tone, href }: StatTileProps) {
  const box = "block min-w-0 rounded-lg border bg-surface px-4 py-3";
  const content = (
    <>
      <div className="text-muted text-xs">{label}</div>
      <div className={clsx("mt-1 font-semibold text-2xl tabular-nums tracking-tight", tone && TONES[tone])}>
        {value}
      </div>
      {detail && <div className="mt-0.5 text-muted text-xs">{detail}</div>}
    </>
  );
  if (!href) return <div className={box}>{content}</div>;
  return (
    <PlainLink href={href} className={clsx(box, "hover:border-line-strong")}>
      {content}
    </PlainLink>
  );
}
