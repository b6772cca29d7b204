"use client";

import type { WideColumn } from "../../core/api/column-mapping.ts";
import { parseDecimal } from "../../core/format/spelling.ts";
import { type Column, Table } from "../ui/table.tsx";

const SETTINGS = {
  name: "Name",
  units: "Units",
  lowerLimit: "Lower limit",
  upperLimit: "Upper limit",
  phase: "Phase",
} as const;

interface WideEditorProps {
  header: string[];
  columns: WideColumn[];
  onChange: (columns: WideColumn[]) => void;
}

/** Which columns are measurements, each with its name, units and limits. */
export function WideEditor({ header, columns, onChange }: WideEditorProps) {
  const find = (name: string) => columns.find(({ column }) => column === name);
  const replace = (name: string, next: WideColumn | undefined) =>
    onChange(header.flatMap((each) => (each === name ? next : find(each)) ?? []));

  function settingColumn([key, label]: [string, string]): Column<string> {
    const isLimit = key.endsWith("Limit");
    return {
      header: label,
      cell(name) {
        const column = find(name);
        if (!column) return null;
        return (
          <input
            aria-label={`${label} of ${name}`}
            className="control min-w-20"
            type={isLimit ? "number" : "text"}
            step={isLimit ? "any" : undefined}
            placeholder={key === "name" ? name : undefined}
            defaultValue={column[key as keyof typeof SETTINGS]}
            onChange={({ target: { value } }) =>
              replace(name, { ...column, [key]: isLimit ? parseDecimal(value) : value.trim() || undefined })
            }
          />
        );
      },
    };
  }

  const chosen: Column<string> = {
    header: "Column",
    cell: (name) => (
      <label className="flex items-center gap-2">
        <input
          type="checkbox"
          className="size-4"
          checked={Boolean(find(name))}
          onChange={({ target }) => replace(name, target.checked ? { column: name } : undefined)}
        />
        {name}
      </label>
    ),
  };
  return (
    <div className="rounded-md border">
      <Table
        label="Measurement columns"
        columns={[chosen, ...Object.entries(SETTINGS).map(settingColumn)]}
        rows={header}
        rowKey={(name) => name}
      />
    </div>
  );
}
