import type { LongLayout, WideColumn } from "../../../core/api/column-mapping.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { compare } from "../../../core/limits/compare.ts";
import type { RecordMeasurement, RecordValidator } from "../../../core/run/record.ts";
import type { MappedTable, Row } from "./mapped-table.ts";
import { type OutcomeWord, outcomeOf } from "./outcome-words.ts";

export interface RowMeasurement {
  /** Where the mapping names one for it. */
  phase: string | undefined;
  measurement: RecordMeasurement;
}

type Check = RecordMeasurement["outcome"];

function checkOf(stated: OutcomeWord | undefined, validators: RecordValidator[]): Check {
  if (stated) return stated === "PASS" ? "PASS" : stated === "SKIP" ? "UNSET" : "FAIL";
  return (["FAIL", "PASS"] as const).find((check) => validators.some(({ outcome }) => outcome === check)) ?? "UNSET";
}

/** The file's own verdict stands. Without one the limits decide, and text fails a numeric limit. */
function measure(table: MappedTable, row: Row, declared: WideColumn, stated?: OutcomeWord): RowMeasurement {
  const { column, name = column, lowerLimit, upperLimit, phase } = declared;
  const limits = [
    { operator: ">=" as const, expected_value: lowerLimit },
    { operator: "<=" as const, expected_value: upperLimit },
  ].filter(({ expected_value }) => expected_value !== undefined);
  const cell = table.cell(row, column);
  const value = table.values.value(cell, row.line, { units: declared.units, hasLimits: limits.length > 0 });
  const validators = limits.map(({ operator, expected_value = 0 }): RecordValidator => {
    const outcome = compare(operator, value, expected_value) === "met" ? "PASS" : "FAIL";
    return { operator, expected_value, outcome: value === undefined ? "UNSET" : outcome };
  });
  const units = declared.units || (typeof value === "number" && cell.endsWith("%") ? "%" : undefined);
  const outcome = checkOf(stated, validators);
  return {
    phase,
    measurement: {
      name,
      outcome,
      measured_value: value,
      units,
      validators: limits.length > 0 ? validators : undefined,
    },
  };
}

function longMeasurement(table: MappedTable, row: Row, layout: LongLayout): RowMeasurement[] {
  const cell = (column: string | undefined) => table.cell(row, column) || undefined;
  const [name, units] = [cell(layout.nameColumn)?.normalize(), cell(layout.unitsColumn)];
  if (!name && !cell(layout.valueColumn)) return [];
  if (!name) throw new JiglineError("invalid_value", "The row has a value but no measurement's name.");
  const [lowerLimit, upperLimit] = [layout.lowerColumn, layout.upperColumn].map((column) =>
    table.values.limit(cell(column) ?? "", row.line, units),
  );
  const { outcome } = table.mapping.fields;
  const stated = outcomeOf(
    cell(layout.outcomeColumn) ?? "",
    outcome && "column" in outcome ? outcome.valueMap : undefined,
  );
  return [
    measure(
      table,
      row,
      { column: layout.valueColumn, name, units, lowerLimit, upperLimit, phase: cell(layout.phaseColumn)?.normalize() },
      stated,
    ),
  ];
}

export function measurementsOf(table: MappedTable, row: Row): RowMeasurement[] {
  const { measurements: layout, phases } = table.mapping;
  if (layout.layout === "none") return [];
  if (layout.layout === "long") return longMeasurement(table, row, layout);
  // Where each row is a phase, the columns of the other phases are empty in it.
  const columns = phases ? layout.columns.filter(({ column }) => table.cell(row, column)) : layout.columns;
  return columns.map((column) => measure(table, row, column));
}
