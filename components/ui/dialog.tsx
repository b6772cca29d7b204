"use client";

import { clsx } from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button, IconButton } from "./button.tsx";

export interface DialogProps {
  title: string;
  description?: ReactNode;
  /** The button that opens it. */
  trigger?: ReactElement;
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  wide?: boolean;
  children: ReactNode;
}

export function Dialog({ title, description, trigger, open, onOpenChange, wide, children }: DialogProps) {
  return (
    <Radix.Root open={open} onOpenChange={onOpenChange}>
      {trigger && <Radix.Trigger asChild>{trigger}</Radix.Trigger>}
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 overflow-y-auto bg-black/45 px-4 py-[12vh]">
          <Radix.Content
            {...(description ? {} : { "aria-describedby": undefined })}
            className={clsx("floating relative mx-auto p-5 outline-none", wide ? "max-w-3xl" : "max-w-md")}
          >
            <Radix.Title className="wrap-anywhere pr-8 font-semibold text-base">{title}</Radix.Title>
            {description && (
              <Radix.Description className="wrap-anywhere mt-1 text-muted">{description}</Radix.Description>
            )}
            <div className="mt-4">{children}</div>
            <Radix.Close asChild>
              <IconButton label="Close" className="absolute top-4 right-4">
                <X />
              </IconButton>
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

/** The row of buttons at the foot of a dialog, after one that closes it. */
export function DialogActions({ closeLabel = "Cancel", children }: { closeLabel?: string; children?: ReactNode }) {
  return (
    <div className="flex justify-end gap-2 pt-1">
      <Radix.Close asChild>
        <Button>{closeLabel}</Button>
      </Radix.Close>
      {children}
    </div>
  );
}
