import { clsx } from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONE_CLASS, type Tone } from "./badge.tsx";

const ICONS = { neutral: Info, accent: Info, pass: CircleCheck, fail: CircleAlert, warn: TriangleAlert };

interface NoticeProps {
  tone?: Tone;
  title?: ReactNode;
  action?: ReactNode;
  children?: ReactNode;
}

/** A message in the flow of a page or form. Screen readers announce one whose tone is `fail`. */
export function Notice({ tone = "neutral", title, action, children }: NoticeProps) {
  const Icon = ICONS[tone];
  return (
    <div
      role={tone === "fail" ? "alert" : undefined}
      className={clsx("flex items-start gap-2.5 rounded-lg px-3 py-2.5", TONE_CLASS[tone])}
    >
      <Icon className="mt-0.5 size-4 shrink-0" />
      <div className="wrap-anywhere min-w-0 flex-1">
        {title && <p className="font-medium">{title}</p>}
        {children && <div className="text-ink">{children}</div>}
      </div>
      {action}
    </div>
  );
}
