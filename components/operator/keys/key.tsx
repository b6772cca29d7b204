import { clsx } from "clsx";
import { Button, type ButtonProps } from "../controls/button.tsx";

/** A key of the on-screen keyboard. Tab passes it by, since whoever presses Tab has a real one. */
export function Key({ className, ...props }: ButtonProps) {
  return (
    <Button tabIndex={-1} className={clsx("min-h-0 min-w-0 rounded-lg! border! font-medium!", className)} {...props} />
  );
}
