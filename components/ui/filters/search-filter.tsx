"use client";

import { Search } from "lucide-react";
import { useEffect, useRef, useState } from "react";

const TYPING_PAUSE_MS = 300;

interface SearchFilterProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
}

export function SearchFilter({ label, value, onChange }: SearchFilterProps) {
  // The box owns its text while it has the focus, or a slow answer would undo what was typed since.
  const [draft, setDraft] = useState<string>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  function type(text: string) {
    setDraft(text);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => onChange(text.trim()), TYPING_PAUSE_MS);
  }

  return (
    <div className="relative w-full sm:w-56">
      <Search className="pointer-events-none absolute top-2.25 left-2.5 size-3.5 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={draft ?? value}
        onChange={(event) => type(event.target.value)}
        onBlur={() => setDraft(undefined)}
        className="control pl-8!"
      />
    </div>
  );
}
