import { clsx } from "clsx";

interface ProgressBarProps {
  label: string;
  value: number;
  min?: number;
  max?: number;
  className?: string;
}

export function fractionOf(value: number, min: number, max: number): number {
  return max > min ? Math.min(1, Math.max(0, (value - min) / (max - min))) : 0;
}

export function ProgressBar({ label, value, min = 0, max = 100, className }: ProgressBarProps) {
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={Math.min(max, Math.max(min, value))}
      className={clsx("overflow-hidden bg-op-line", className)}
    >
      <div className="h-full origin-left bg-op-action" style={{ scale: `${fractionOf(value, min, max)} 1` }} />
    </div>
  );
}
