import { useEffect, useState } from "react";

/** `1:05`, or `2:01:05` past an hour. */
export function clockText(milliseconds: number): string {
  const total = Math.max(0, Math.floor(milliseconds / 1000));
  const [hours, minutes, seconds] = [Math.floor(total / 3600), Math.floor(total / 60) % 60, total % 60];
  const padded = (part: number): string => String(part).padStart(2, "0");
  return hours > 0 ? `${hours}:${padded(minutes)}:${padded(seconds)}` : `${minutes}:${padded(seconds)}`;
}

/** Text that changes with time. Only this is drawn again, and only when it differs. */
export function Ticking({ text }: { text: () => string }) {
  const [, setShown] = useState("");
  useEffect(() => {
    const timer = setInterval(() => setShown(text()), 250);
    return () => clearInterval(timer);
  }, [text]);
  return text();
}
