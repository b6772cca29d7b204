"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { useOptimistic, useTransition } from "react";

/** A list repeats its key. Null, an empty string and an empty list remove it. */
export type QueryChanges = Record<string, string | readonly string[] | null>;

/** The page's query string, where filters, sorting and paging live. Any change leads back to the first page. */
export function useUrlQuery() {
  const router = useRouter();
  const pathname = usePathname();
  // Optimistic, so that a second change made before the page answers builds on the first.
  const [query, setQuery] = useOptimistic<URLSearchParams>(useSearchParams());
  const [pending, startTransition] = useTransition();
  const hrefOf = (next: URLSearchParams) => (next.size > 0 ? `${pathname}?${next}` : pathname);

  function change(changes: QueryChanges): void {
    const next = changed(query, changes);
    startTransition(() => {
      setQuery(next);
      router.push(hrefOf(next), { scroll: false });
    });
  }

  return { query, change, pending, hrefWith: (changes: QueryChanges) => hrefOf(changed(query, changes)) };
}

function changed(query: URLSearchParams, changes: QueryChanges): URLSearchParams {
  const next = new URLSearchParams(query);
  next.delete("cursor");
  for (const [name, values] of Object.entries(changes)) {
    next.delete(name);
    for (const value of [values ?? []].flat()) if (value !== "") next.append(name, value);
  }
  return next;
}
