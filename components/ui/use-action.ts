"use client";

import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { describeError } from "../../core/errors/describe-error.ts";
import { errorFields } from "../../core/errors/error.ts";
import { useToast } from "./toast.tsx";

/**
 * For a control that needs no form: `run(() => api.call(…), "Saved")` calls the operation, reads the page's data
 * again, and shows a refusal as a toast. `pending` lasts until the new data is on screen.
 */
export function useAction() {
  const router = useRouter();
  const toast = useToast();
  const [pending, startTransition] = useTransition();

  function run(action: () => Promise<unknown>, done?: string): void {
    startTransition(async () => {
      try {
        await action();
        if (done) toast({ text: done });
      } catch (error) {
        toast({ text: describeError(errorFields(error)), failed: true });
      }
      startTransition(() => router.refresh());
    });
  }

  return { run, pending };
}
