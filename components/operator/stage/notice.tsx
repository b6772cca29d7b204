import { CircleAlert } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";

const NOTICE_MS = 4000;

/** A passing message, and the function that shows one. It takes no touch, so it is never in the way. */
export function useNotice(): [ReactNode, (message: string) => void] {
  // An object, so that the same message again gets its full time again.
  const [notice, setNotice] = useState<{ message: string }>();
  useEffect(() => {
    if (!notice) return;
    const timer = setTimeout(() => setNotice(undefined), NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  const element = notice && (
    <p
      role="alert"
      className="pointer-events-none absolute inset-x-4 bottom-4 z-20 mx-auto flex w-fit items-center gap-3 rounded-xl border-2 border-op-ink bg-op-notice px-5 py-3 font-semibold text-xl shadow-black/30 shadow-xl"
    >
      <CircleAlert aria-hidden className="size-8 shrink-0" />
      {notice.message}
    </p>
  );
  return [element, useCallback((message: string) => setNotice({ message }), [])];
}
