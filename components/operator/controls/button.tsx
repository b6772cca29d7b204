import { clsx } from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";
import { useSettled } from "./use-settled.ts";

const TONES = {
  primary: "border-op-action bg-op-action text-white",
  plain: "border-op-edge bg-op-panel text-op-ink",
  stop: "border-op-fail bg-op-panel text-op-fail",
  danger: "border-op-fail bg-op-fail text-white",
  chosen: "border-op-action bg-op-action-soft text-op-action",
};

export interface ButtonProps extends ComponentProps<"button"> {
  tone?: keyof typeof TONES;
  icon?: LucideIcon;
}

export function Button({ tone = "plain", icon: Icon, className, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      className={clsx(
        "flex items-center justify-center gap-2 rounded-xl border-2 font-semibold leading-tight active:brightness-90",
        "disabled:border-op-line disabled:bg-transparent disabled:text-op-edge",
        TONES[tone],
        className,
      )}
      {...props}
    >
      {Icon && <Icon aria-hidden className="size-[1.5em] shrink-0" />}
      {children}
    </button>
  );
}

/** A button with consequences. It takes no touch in the moment after it appears, or after `subject` changes. */
export function ActionButton({ subject = "", className, ...props }: ButtonProps & { subject?: string }) {
  const settled = useSettled(subject);
  return (
    <Button
      {...props}
      aria-disabled={!settled}
      className={clsx(className, !settled && "pointer-events-none")}
      onClick={settled ? props.onClick : (event) => event.preventDefault()}
    />
  );
}
