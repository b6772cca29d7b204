import type { CellSource, ColumnMapping } from "../../../core/api/column-mapping.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { columnIdentity } from "../../../core/format/build/template.ts";
import { isMap } from "../../../core/format/json.ts";
import type { Table } from "../../../procedure/files/parse-table.ts";
import { type CellTime, isTimeOfDay, TimeReader } from "./cell-times.ts";
import { ValueReader } from "./cell-values.ts";

export type Row = Table["rows"][number];

/** The apostrophe that keeps a spreadsheet from taking text for a formula, or digits for a number. */
const TEXT_GUARD = /^'(?=[=+\-@\d])/;
/** How exports keep leading zeros: ="007". */
const TEXT_FORMULA = /^="(.*)"$/;

/** Every column that a mapping names: the values of its keys `column`, `…Column` and `…Columns`. */
function columnsNamedIn(part: unknown): string[] {
  if (Array.isArray(part)) return part.flatMap(columnsNamedIn);
  if (!isMap(part)) return [];
  return Object.entries(part).flatMap(([key, value]) => {
    if (key === "valueMap") return [];
    return /^column$|Columns?$/.test(key) ? [value ?? []].flat().map(String) : columnsNamedIn(value);
  });
}

/** A table, read through a mapping. */
export class MappedTable {
  readonly values: ValueReader;
  private readonly times: TimeReader;
  private readonly indexes = new Map<string, number>();

  constructor(
    table: Table,
    readonly mapping: ColumnMapping & { timeZone: string },
  ) {
    const header = table.header.map(columnIdentity);
    for (const column of columnsNamedIn(mapping)) {
      const index = header.indexOf(columnIdentity(column));
      if (index === -1) {
        const suggestion = `Its columns are: ${table.header.slice(0, 50).join(", ")}.`;
        throw new JiglineError("invalid_file", `The file has no column "${column}".`, { suggestion });
      }
      this.indexes.set(column, index);
    }
    const cellsOf = (columns: (string | undefined)[]) =>
      table.rows.flatMap((row) => columns.map((column) => this.cell(row, column)));
    const { fields, phases, measurements: layout } = mapping;
    const dates = [...columnsNamedIn([fields.started_at, fields.ended_at]), phases?.startedColumn, phases?.endedColumn];
    const numbers =
      layout.layout === "long" ? [layout.valueColumn, layout.lowerColumn, layout.upperColumn] : columnsNamedIn(layout);
    this.times = new TimeReader(cellsOf(dates), mapping.timeZone, mapping.dateOrder);
    this.values = new ValueReader(cellsOf(numbers), table.delimiter, mapping.decimalMark);
  }

  /** Empty for a column that is not mapped. */
  cell({ cells }: Row, column: string | undefined): string {
    const cell = column === undefined ? "" : (cells[this.indexes.get(column) ?? -1] ?? "");
    return cell.replace(TEXT_GUARD, "").replace(TEXT_FORMULA, "$1");
  }

  text(row: Row, source: CellSource | undefined): string {
    if (!source) return "";
    return "column" in source
      ? `${this.cell(row, source.column)} ${this.cell(row, source.timeColumn)}`.trim()
      : source.value.trim();
  }

  /** Undefined for an empty cell. A bare time of day is taken on the day of `after`, or on the next. */
  time(row: Row, source: CellSource | undefined, after?: CellTime): CellTime | undefined {
    const text = this.text(row, source);
    if (!text) return undefined;
    if (!after || !isTimeOfDay(text)) return this.times.read(text, row.line);
    const onDay = (days: number) =>
      this.times.read(`${new Date(after.written + days * 86_400_000).toISOString().slice(0, 10)} ${text}`, row.line);
    return onDay(0).instant >= after.instant ? onDay(0) : onDay(1);
  }
}
