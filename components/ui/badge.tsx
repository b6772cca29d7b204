import { clsx } from "clsx";
import type { ComponentProps } from "react";

export type Tone = "neutral" | "accent" | "pass" | "fail" | "warn";

export const TONE_CLASS: Record<Tone, string> = {
  neutral: "bg-subtle text-muted",
  accent: "bg-accent-soft text-accent",
  pass: "bg-pass-soft text-pass",
  fail: "bg-fail-soft text-fail",
  warn: "bg-warn-soft text-warn",
};

export function Badge({ tone = "neutral", className, ...props }: ComponentProps<"span"> & { tone?: Tone }) {
  return (
    <span
      className={clsx(
        "inline-flex h-5 shrink-0 items-center gap-1 whitespace-nowrap rounded px-1.5 align-middle",
        "font-medium font-sans text-xs tracking-normal [&_svg]:size-3",
        TONE_CLASS[tone],
        className,
      )}
      {...props}
    />
  );
}
