/** Fills `{column}` in from the rows of a `for_each`. */
import { quoted } from "../issue-wording.ts";
import { isMap, mapValues, own } from "../json.ts";
import { keyWords } from "../keys.ts";
import { type Path, valueAt } from "../problems.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { asText, isSpelled, plain } from "../spelling.ts";
import { type EntryContext, TooLarge } from "./context.ts";

export type Columns = Record<string, unknown>;

/** Not the shell's `${name}`, nor a pattern's `\p{L}`. */
const PLACEHOLDER = /(?<!\$|\\[pPxu])\{([^{}"\n]{1,100})\}/g;
const WHOLE_PLACEHOLDER = /^\{([^{}"\n]{1,100})\}$/;
const SAFE_IN_SHELL = /^[\w.,:/@+=-]*$/;

const KEY_FIELDS = new Set(["key", "bind", "depends_on", "uses"]);
const PATTERN_FIELDS = new Set(["matches", "pattern", "expected_value"]);
/** Here a placeholder that names no column is a mistake. Elsewhere, braces may be meant as they stand. */
const MUST_FILL = /^(name|key|bind|depends_on|(marginal_)?(min|max)|nominal|tolerance)$/;
const MUST_FILL_IF_WHOLE = /^(equals|matches|expected_value|unit)$/;

export const isRowMap = (row: unknown): row is Columns => isMap(row) && !isSpelled(row);

/** A map's columns are its keys and a list's are its positions from 0. `{row}`, `{value}` and `{item}` are the whole. */
export function columnsOf(row: unknown): Columns {
  return isRowMap(row) ? row : { row, value: row, item: row, ...(Array.isArray(row) ? row : []) };
}

/** A header, a key in `types` and a placeholder name one column whatever their case and spacing. */
export function columnIdentity(name: string): string {
  return name
    .normalize("NFC")
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, "_");
}

export function findColumn(columns: Columns, name: string): string | undefined {
  if (Object.hasOwn(columns, name)) return name;
  return Object.keys(columns).find((column) => columnIdentity(column) === columnIdentity(name));
}

/** YAML reads an unquoted `{low}` as a map with one empty key. */
function unquotedPlaceholder(value: unknown): string | undefined {
  const [only, other] = isMap(value) ? Object.entries(value) : [];
  return only && !other && only[1] === null ? only[0] : undefined;
}

export function placeholdersIn(value: unknown): string[] {
  if (typeof value === "string") return Array.from(value.matchAll(PLACEHOLDER), ([, name = ""]) => name);
  if (typeof value !== "object" || value === null) return [];
  const unquoted = unquotedPlaceholder(value);
  return unquoted ? [unquoted] : Object.values(value).flatMap(placeholdersIn);
}

/** Whether the value at `path` is only known once there is a row. */
export function awaitsRow(template: unknown, path: Path): boolean {
  return placeholdersIn(valueAt(template, path)).length > 0;
}

function cellText(cell: unknown): string {
  if (Array.isArray(cell)) return cell.map(cellText).join(", ");
  return isRowMap(cell) ? JSON.stringify(plain(cell)) : String(asText(cell) ?? "");
}

class Filling {
  constructor(
    private readonly columns: Columns,
    private readonly context: EntryContext,
  ) {}

  value(written: unknown, path: Path): unknown {
    if (++this.context.spent.values > SIZE_LIMITS.values) {
      throw new TooLarge(path, `With its rows filled in, the procedure has more than ${SIZE_LIMITS.values} values.`);
    }
    if (typeof written === "string") return written.includes("{") ? this.text(written, path) : written;
    if (Array.isArray(written)) return written.map((item, index) => this.value(item, [...path, index]));
    if (!isRowMap(written)) return written;
    const unquoted = unquotedPlaceholder(written);
    const isPlaceholder = unquoted && (findColumn(this.columns, unquoted) || path.at(-1) === "equals");
    if (isPlaceholder) return this.text(`{${unquoted}}`, path);
    return mapValues(written, (item, key) => this.value(item, [...path, key]));
  }

  private text(written: string, path: Path): unknown {
    const field = String(path.findLast((step) => typeof step === "string"));
    const whole = WHOLE_PLACEHOLDER.exec(written)?.[1];
    const column = whole && findColumn(this.columns, whole);
    const keepsType = !KEY_FIELDS.has(field) && field !== "name" && field !== "command";
    if (column && keepsType) return own(this.columns, column) ?? null;
    const mustFill = MUST_FILL.test(field) || (whole !== undefined && MUST_FILL_IF_WHOLE.test(field));
    let isComplete = true;
    const filled = written.replace(PLACEHOLDER, (placeholder, name: string) => {
      const isRepeatCount = PATTERN_FIELDS.has(field) && /^\d+$/.test(name);
      const found = isRepeatCount ? undefined : findColumn(this.columns, name);
      if (found !== undefined) return this.piece(cellText(own(this.columns, found)), field, path);
      if (mustFill)
        this.context.problems.unknown(path, `The row has no column "${name}".`, name, Object.keys(this.columns));
      isComplete &&= !mustFill;
      return placeholder;
    });
    if (!isComplete && field !== "name") return void this.context.problems.drop(path);
    return KEY_FIELDS.has(field) ? filled.replace(/^\d/, "_$&") : filled;
  }

  private piece(text: string, field: string, path: Path): string {
    if (KEY_FIELDS.has(field)) return /^\w*$/.test(text) ? text : keyWords(text);
    if (field === "command" && !SAFE_IN_SHELL.test(text)) {
      const suggestion = "A cell in a command may hold letters, digits and _ . , : / @ + = - only.";
      this.context.problems.error(path, `The shell would read ${quoted(text)} as more than one plain word.`, {
        suggestion,
      });
    }
    return text;
  }
}

export function fillTemplate(template: unknown, columns: Columns, path: Path, context: EntryContext): unknown {
  return new Filling(columns, context).value(template, path);
}
