import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { METADATA_FILTER, OUTCOME_OPTIONS } from "@/components/runs/run-filters.ts";
import { type Filter, optionsByName } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { SAMPLE_FILTER } from "@/components/units/sample.tsx";
import { NoUnits, UnitTable } from "@/components/units/unit-table.tsx";
import { LIMITS } from "@/core/api/limits.ts";
import type { InputOf } from "@/core/api/table.ts";

type Scope = Pick<InputOf<"units.list">, "part_numbers" | "revision_numbers" | "batch_numbers">;

const MORE_FILTERS: Filter[] = [
  SAMPLE_FILTER,
  { kind: "text", name: "part_numbers", label: "Part", extra: true },
  { kind: "text", name: "revision_numbers", label: "Revision", extra: true },
  { kind: "text", name: "batch_numbers", label: "Batch", extra: true },
  { kind: "time", from: "started_after", to: "started_before", label: "Tested", extra: true },
  { kind: "time", from: "created_after", to: "created_before", label: "First seen", extra: true },
  { kind: "text", name: "run_count_min", label: "Runs, at least", single: true, extra: true },
  {
    kind: "choice",
    name: "latest_only",
    label: "Runs looked at",
    options: [{ value: "true", label: "Only the latest" }],
    extra: true,
  },
  {
    kind: "choice",
    name: "exclude_units_with_parent",
    label: "Sub-units",
    options: [{ value: "true", label: "Left out" }],
    extra: true,
  },
  METADATA_FILTER,
];

/** The units that match the URL's filters: all of them, or those of a part, revision or batch. */
export async function UnitList({ searchParams, scope = {} }: Pick<PageInput, "searchParams"> & { scope?: Scope }) {
  const [list, procedures] = await Promise.all([
    readFiltered("units.list", searchParams, { ...scope, include_total: true }),
    read("procedures.list", { limit: LIMITS.pageSize }),
  ]);
  const filters: Filter[] = [
    { kind: "choice", name: "outcomes", label: "Run outcome", options: OUTCOME_OPTIONS },
    { kind: "choice", name: "procedure_ids", label: "Procedure", options: optionsByName(procedures.data) },
    ...MORE_FILTERS.filter((filter) => !("name" in filter && filter.name in scope)),
  ];
  return (
    <>
      <FilterBar search="Serial, part or batch" filters={filters} />
      <ListCard list={list} empty={<NoUnits />}>
        {(units) => <UnitTable units={units} />}
      </ListCard>
    </>
  );
}
