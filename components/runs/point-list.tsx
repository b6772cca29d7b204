"use client";

import { useState } from "react";
import { formatCount } from "../../core/display/format-number.ts";
import type { RecordMeasurement } from "../../core/run/record.ts";
import { Button } from "../ui/button.tsx";
import { Table } from "../ui/table.tsx";
import { pointsOf } from "./long-series.ts";

const ROWS_AT_ONCE = 100;

interface PointColumn {
  name: string;
  at: (point: number) => unknown;
}

function columnsOf({ x_axis, y_axis, measured_value, dimensions, units }: RecordMeasurement): PointColumn[] {
  if (y_axis?.length) {
    return [...(x_axis ? [x_axis] : []), ...y_axis].map((axis, index) => ({
      name: `${axis.name ?? `Axis ${index + 1}`}${axis.units ? ` (${axis.units})` : ""}`,
      at: (point) => axis.data[point],
    }));
  }
  const rows = Array.isArray(measured_value) ? measured_value : [];
  if (!Array.isArray(rows[0])) return [{ name: "Value", at: (point) => rows[point] }];
  return rows[0].map((_, index, first) => {
    const name = dimensions?.[index] ?? (index === first.length - 1 ? "Value" : `Coordinate ${index + 1}`);
    const unit = Array.isArray(units) ? units[index] : undefined;
    return { name: unit ? `${name} (${unit})` : name, at: (point) => [rows[point]].flat()[index] };
  });
}

/** A series as figures: for exact values, for axes of text, and for those who cannot see the chart. */
export function PointList({ measurement }: { measurement: RecordMeasurement }) {
  const [shown, setShown] = useState(0);
  const total = pointsOf(measurement);
  const rows = Array.from({ length: Math.min(shown, total) }, (_, point) => point);
  const columns = columnsOf(measurement).map(({ name, at }) => ({
    header: name,
    align: "right" as const,
    cell: (point: number) => (typeof at(point) === "string" ? String(at(point)) : JSON.stringify(at(point))),
  }));
  return (
    <>
      {shown > 0 && (
        <div className="rounded-md border [&>div]:max-h-80">
          <Table label="Points" columns={columns} rows={rows} rowKey={(point) => point} />
        </div>
      )}
      {shown < total && (
        <Button
          variant="ghost"
          size="small"
          className="-ml-2 self-start print:hidden"
          onClick={() => setShown(shown * 4 || ROWS_AT_ONCE)}
        >
          {shown === 0 ? "Show the values" : `Show more than ${formatCount(shown)} of ${formatCount(total)}`}
        </Button>
      )}
    </>
  );
}
