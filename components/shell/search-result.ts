import type { OutputOf } from "../../core/api/table.ts";
import { paths } from "../ui/paths.ts";

export type SearchResult = OutputOf<"site.search">["data"][number];

export function hrefOfResult({ kind, id, name }: SearchResult): string {
  return paths[kind](kind === "unit" || kind === "part" || kind === "batch" ? name : id);
}

/** Where a scan should lead: the unit with that serial number, or else the only exact match. */
export function certainResult(results: SearchResult[]): SearchResult | undefined {
  const exact = results.filter((result) => result.exact);
  return exact.find((result) => result.kind === "unit") ?? (exact.length === 1 ? exact[0] : undefined);
}
