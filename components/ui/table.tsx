import { clsx } from "clsx";
import type { ReactNode } from "react";
import { type Sort, SortHeader } from "./sort-header.tsx";

const HIDDEN_BELOW = { sm: "max-sm:hidden", md: "max-md:hidden", lg: "max-lg:hidden", xl: "max-xl:hidden" };

export interface Column<Row> {
  header: string;
  /** Null and undefined are drawn as a dash. */
  cell: (row: Row) => ReactNode;
  /** Makes the header set `sort_by` in the URL to this. The page does the sorting. */
  sortBy?: string;
  align?: "right";
  /** Leaves the column out on screens narrower than this. */
  hideBelow?: keyof typeof HIDDEN_BELOW;
  /** Keeps the header for screen readers only, as above a column of buttons. */
  hideHeader?: boolean;
  /** Lets long text run over several lines. */
  wrap?: boolean;
  className?: string;
}

interface TableProps<Row> {
  /** Names the table for screen readers and tests. */
  label: string;
  columns: (Column<Row> | false)[];
  rows: readonly Row[];
  rowKey: (row: Row, index: number) => string | number;
  rowClassName?: (row: Row) => string | false | undefined;
  /** The order when the URL names none. */
  defaultSort?: Sort;
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
}

function cellClass<Row>({ align, hideBelow, className }: Column<Row>): string {
  return clsx(
    "px-1.5 sm:px-3 first:pl-4 last:pr-4",
    align === "right" ? "text-right tabular-nums" : "text-left",
    hideBelow && HIDDEN_BELOW[hideBelow],
    className,
  );
}

/** A dense table, for a `<Card flush>`. It works in server and client components alike. */
export function Table<Row>({ label, columns, rows, rowKey, rowClassName, defaultSort, empty }: TableProps<Row>) {
  if (rows.length === 0 && empty) return empty;
  const shown = columns.filter((column) => column !== false);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a table wider than the screen
    <div tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table aria-label={label} className="w-full">
        <thead>
          <tr className="whitespace-nowrap border-b text-muted text-xs *:h-8 *:font-medium">
            {shown.map((column) => (
              <Header key={column.header} column={column} defaultSort={defaultSort} />
            ))}
          </tr>
        </thead>
        <tbody className="divide-y">
          {rows.map((row, index) => (
            <tr key={rowKey(row, index)} className={clsx("hover:bg-subtle/50", rowClassName?.(row))}>
              {shown.map((column) => (
                <td
                  key={column.header}
                  className={clsx("h-9 py-1", column.wrap ? "wrap-anywhere" : "whitespace-nowrap", cellClass(column))}
                >
                  {column.cell(row) ?? <span className="text-muted">–</span>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Header<Row>({ column, defaultSort }: { column: Column<Row>; defaultSort?: Sort }) {
  const { header, sortBy, hideHeader } = column;
  if (sortBy) return <SortHeader label={header} by={sortBy} defaultSort={defaultSort} className={cellClass(column)} />;
  return (
    <th scope="col" className={cellClass(column)}>
      <span className={clsx(hideHeader && "sr-only")}>{header}</span>
    </th>
  );
}
