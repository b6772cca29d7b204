import { JiglineError } from "../../../core/errors/error.ts";
import { parseDecimal } from "../../../core/format/spelling.ts";
import { type DecimalMark, detectDecimalMark, numberText } from "../../../procedure/files/cell-numbers.ts";

const NOTHING = /^(|-+|–|—|n\/?a|#n\/a|null|none)$/i;
const NON_FINITE: [RegExp, string][] = [
  [/^nan$/i, "NaN"],
  [/^\+?(inf(inity)?|∞)$/i, "Infinity"],
  [/^-(inf(inity)?|∞)$/i, "-Infinity"],
];
/** As a number these would lose their leading zeros or their last digits. */
const IDENTIFIER = /^(0\d+|-?\d{16,})$/;

export function isBlank(cell: string): boolean {
  return NOTHING.test(cell);
}

/** Full-width digits, and the accountant's `(5)` and `5-`, as plain ones. */
function plainDigits(cell: string): string {
  return cell.normalize("NFKC").replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, "-$1$2");
}

function withoutUnits(cell: string, units: string | undefined): string {
  const suffix = [units, "%"].find((each) => each && cell.endsWith(each));
  return suffix ? cell.slice(0, -suffix.length).trim() : cell;
}

/** Reads the values of one file, all of whose numbers have one decimal mark. */
export class ValueReader {
  private readonly mark: DecimalMark | undefined;

  constructor(
    cells: Iterable<string>,
    delimiter: string,
    private readonly declared: DecimalMark | undefined,
  ) {
    this.mark = declared ?? detectDecimalMark(Array.from(cells, plainDigits), delimiter);
  }

  /** Undefined if the cell is no number. It may end in its own units. */
  number(cell: string, line: number, units?: string): number | undefined {
    const digits = plainDigits(withoutUnits(cell, units));
    const text = numberText(digits, this.mark, this.declared !== undefined);
    if (text !== undefined) return parseDecimal(text);
    if (!numberText(digits, ".", true) && !numberText(digits, ",", true)) return undefined;
    const position = { file: "", line };
    if (this.declared)
      throw new JiglineError(
        "invalid_value",
        `The number "${cell}" does not have the decimal mark "${this.declared}".`,
        { position },
      );
    throw new JiglineError(
      "ambiguous_file",
      `The number "${cell}" is ambiguous: its mark may set off decimals or thousands.`,
      {
        position,
        suggestion: 'Set the decimal mark to "." or ",".',
      },
    );
  }

  /** Undefined for a cell that says that nothing was measured. */
  value(
    cell: string,
    line: number,
    { units, hasLimits }: { units?: string; hasLimits: boolean },
  ): number | boolean | string | undefined {
    if (isBlank(cell)) return undefined;
    if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === "true";
    if (!hasLimits && IDENTIFIER.test(cell)) return cell;
    return NON_FINITE.find(([spelling]) => spelling.test(cell))?.[1] ?? this.number(cell, line, units) ?? cell;
  }

  limit(cell: string, line: number, units: string | undefined): number | undefined {
    if (isBlank(cell) || /^[+-]?(inf(inity)?|∞)$/i.test(cell)) return undefined;
    const limit = this.number(cell, line, units);
    if (limit !== undefined) return limit;
    throw new JiglineError("invalid_value", `The limit "${cell}" is not a number.`, { position: { file: "", line } });
  }
}
