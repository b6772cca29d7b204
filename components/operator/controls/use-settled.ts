import { useEffect, useState } from "react";

/** Longer than a contact's bounce or a gloved double tap, and shorter than it takes to read a question. */
const SETTLE_MS = 350;

/** False for a moment after `subject` appears, so that the touch which dealt with the last one cannot act on it. */
export function useSettled(subject: string): boolean {
  const [settled, setSettled] = useState<string>();
  useEffect(() => {
    setSettled(undefined);
    const timer = setTimeout(() => setSettled(subject), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [subject]);
  return settled === subject;
}
