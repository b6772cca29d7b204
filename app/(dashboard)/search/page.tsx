import { SearchX } from "lucide-react";
import { redirect } from "next/navigation";
import { type PageInput, read } from "@/app/read.ts";
import { certainResult, hrefOfResult, type SearchResult } from "@/components/shell/search-result.ts";
import { Card } from "@/components/ui/card.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { Link } from "@/components/ui/link.tsx";
import { Page } from "@/components/ui/page.tsx";
import { type Column, Table } from "@/components/ui/table.tsx";
import { OPERATIONS } from "@/core/api/table.ts";

export const metadata = { title: "Search" };

const MOST_RESULTS = 100;

const COLUMNS: Column<SearchResult>[] = [
  {
    header: "Name",
    cell: (result) => (
      <Link href={hrefOfResult(result)} className="font-medium">
        {result.name}
      </Link>
    ),
  },
  { header: "Kind", className: "capitalize", cell: (result) => result.kind },
  { header: "Note", className: "text-muted", cell: (result) => result.note },
];

export default async function SearchPage({ searchParams }: PageInput) {
  const query = String((await searchParams).query ?? "").trim();
  const searchable = OPERATIONS["site.search"].input.safeParse({ query }).success;
  const results = searchable ? (await read("site.search", { query, limit: MOST_RESULTS })).data : [];
  const certain = certainResult(results);
  if (certain) redirect(hrefOfResult(certain));
  const empty = (
    <EmptyState icon={SearchX} title="Nothing found">
      Search for part of a serial, part or batch number, a name, or a run's id. A unit tested at a station that is
      offline appears once the station uploads.
    </EmptyState>
  );
  const count = results.length === MOST_RESULTS ? `The first ${MOST_RESULTS} results` : "Results";
  return (
    <Page title="Search" description={query && `${count} for “${query}”`}>
      <Card flush>
        <Table label="Results" columns={COLUMNS} rows={results} rowKey={(result) => result.id} empty={empty} />
      </Card>
    </Page>
  );
}
