"use client";

import { clsx } from "clsx";
import { Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { type KeyboardEvent, useEffect, useId, useRef, useState } from "react";
import { api } from "../ui/api.ts";
import { PlainLink } from "../ui/link.tsx";
import { withQuery } from "../ui/paths.ts";
import { hrefOfResult, type SearchResult } from "./search-result.ts";

/** Longer than the gap between a scanner's keystrokes, so that a scan asks for no suggestions. */
const TYPING_PAUSE_MS = 150;

function useSuggestions(query: string): SearchResult[] {
  const [results, setResults] = useState<SearchResult[]>([]);
  useEffect(() => {
    if (!query) return setResults([]);
    const stale = new AbortController();
    const timer = setTimeout(async () => {
      // A failure is left for the search page to explain, on Enter.
      const found = await api.site.search({ query, limit: 8 }, { signal: stale.signal }).catch(() => undefined);
      if (!stale.signal.aborted) setResults(found?.data ?? []);
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  }, [query]);
  return results;
}

/** Ctrl+K from anywhere, and `/` except in a field or in the middle of a scan, since a serial number may hold one. */
function useFocusShortcut() {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    let lastKeyAt = Number.NEGATIVE_INFINITY;
    function onKey(event: globalThis.KeyboardEvent) {
      const inField = event.target instanceof Element && event.target.matches("input, textarea, select");
      const typing = inField || event.timeStamp - lastKeyAt < TYPING_PAUSE_MS;
      if (event.key.length === 1) lastKeyAt = event.timeStamp;
      const wanted = (event.key === "k" && (event.ctrlKey || event.metaKey)) || (event.key === "/" && !typing);
      if (!wanted) return;
      event.preventDefault();
      input.current?.focus();
    }
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, []);
  return input;
}

export function SearchBox() {
  const router = useRouter();
  const listId = useId();
  const input = useFocusShortcut();
  const [text, setText] = useState("");
  const [focused, setFocused] = useState(false);
  const [active, setActive] = useState(-1);
  const results = useSuggestions(text.trim());
  const open = focused && results.length > 0;

  function type(next: string) {
    setText(next);
    setActive(-1);
  }

  function onKeyDown(event: KeyboardEvent) {
    const chosen = results[active];
    if (event.key === "ArrowDown") setActive(Math.min(active + 1, results.length - 1));
    else if (event.key === "ArrowUp") setActive(Math.max(active - 1, -1));
    else if (event.key === "Escape") type("");
    else if (event.key === "Enter" && text.trim()) {
      router.push(chosen ? hrefOfResult(chosen) : withQuery("/search", { query: text.trim() }));
      // The box keeps the focus, ready for the next scan.
      type("");
    } else return;
    event.preventDefault();
  }

  return (
    <search className="relative w-full max-w-md">
      <Search className="pointer-events-none absolute top-2.25 left-2.5 size-3.5 text-muted" />
      <input
        ref={input}
        role="combobox"
        aria-label="Search"
        aria-expanded={open}
        aria-controls={listId}
        aria-activedescendant={open && active >= 0 ? `${listId}-${active}` : undefined}
        placeholder="Scan a serial number, or search"
        autoComplete="off"
        spellCheck={false}
        enterKeyHint="search"
        value={text}
        onChange={(event) => type(event.target.value)}
        onKeyDown={onKeyDown}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        className="control border-line! px-8!"
      />
      <kbd className="pointer-events-none absolute top-1.5 right-2 rounded border px-1.5 font-sans text-muted text-xs/4.5 max-lg:hidden">
        /
      </kbd>
      <div
        id={listId}
        role="listbox"
        aria-label="Suggestions"
        hidden={!open}
        className="floating absolute mt-1 w-full p-1"
      >
        {results.map((result, index) => (
          <PlainLink
            key={result.id}
            id={`${listId}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            href={hrefOfResult(result)}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => type("")}
            className={clsx(
              "flex h-8 items-center gap-2 rounded px-2 hover:bg-subtle",
              index === active && "bg-subtle",
            )}
          >
            <span className="truncate font-medium">{result.name}</span>
            <span className="flex-1 truncate text-muted">{result.note}</span>
            <span className="text-muted text-xs capitalize">{result.kind}</span>
          </PlainLink>
        ))}
      </div>
    </search>
  );
}
