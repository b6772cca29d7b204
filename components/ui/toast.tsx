"use client";

import { CircleAlert, CircleCheck, X } from "lucide-react";
import { createContext, type ReactNode, use, useEffect, useState } from "react";
import { IconButton } from "./button.tsx";

interface Toast {
  text: string;
  failed?: boolean;
}

const SHOWN_MS = 4000;

const ShowToast = createContext<(toast: Toast) => void>(() => {});

/** Gives a function that shows a short message in the corner. A failure stays until it is dismissed. */
export function useToast(): (toast: Toast) => void {
  return use(ShowToast);
}

export function ToastProvider({ children }: { children: ReactNode }) {
  const [toast, setToast] = useState<Toast>();
  useEffect(() => {
    if (!toast || toast.failed) return;
    const timer = setTimeout(() => setToast(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <ShowToast value={setToast}>
      {children}
      <div role="status" className="fixed right-4 bottom-4 z-60 ml-4 max-w-sm">
        {toast && (
          <div className="floating flex items-center gap-2 py-1.5 pr-1.5 pl-3 *:shrink-0">
            {toast.failed ? <CircleAlert className="size-4 text-fail" /> : <CircleCheck className="size-4 text-pass" />}
            <p className="wrap-anywhere flex-1">{toast.text}</p>
            <IconButton label="Dismiss" onClick={() => setToast(undefined)}>
              <X />
            </IconButton>
          </div>
        )}
      </div>
    </ShowToast>
  );
}
