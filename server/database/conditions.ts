import { dateOf } from "../../core/api/fields.ts";
import { JiglineError } from "../../core/errors/error.ts";

/** The form in which a number is stored for matching without regard to case. */
export function keyOf(number: string): string {
  return number.trim().toLowerCase();
}

/** Makes `%` and `_` stand for themselves in a LIKE pattern. */
export function literally(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}

/**
 * Builds a WHERE clause. Columns are SQL written by us; every value becomes a parameter.
 * An undefined value or an empty list adds no condition.
 */
export class Conditions {
  readonly values: unknown[] = [];
  private clauses: string[] = [];

  parameter(value: unknown): string {
    return `$${this.values.push(value)}`;
  }

  add(clause: string): void {
    this.clauses.push(`(${clause})`);
  }

  compare(column: string, operator: "=" | "<" | "<=" | ">" | ">=", value: unknown): void {
    if (value !== undefined) this.add(`${column} ${operator} ${this.parameter(value)}`);
  }

  anyOf(column: string, values: readonly unknown[] | undefined): void {
    if (!values?.length) return;
    // With plain equality the planner can read an index in order, and stop at the end of the page.
    if (values.length === 1) this.compare(column, "=", values[0]);
    else this.add(`${column} = ANY(${this.parameter(values)})`);
  }

  during(column: string, after: string | undefined, before: string | undefined): void {
    this.compare(column, ">=", after && dateOf(after));
    this.compare(column, "<=", before && dateOf(before));
  }

  /** For a `key` column. `*` after the first character stands for any text. */
  matches(column: string, patterns: readonly string[] | undefined): void {
    if (!patterns?.length) return;
    const keys = patterns.map(keyOf);
    if (keys.some((key) => key.startsWith("*"))) {
      throw new JiglineError("invalid_argument", "A filter cannot have a leading `*`.", {
        suggestion: "Use search_query to match the middle or the end of a number.",
      });
    }
    const wild = keys.filter((key) => key.includes("*")).map((key) => literally(key).replaceAll("*", "%"));
    const likes = wild.map((pattern) => ` OR ${column} LIKE ${this.parameter(pattern)}`);
    this.add(`${column} = ANY(${this.parameter(keys)})${likes.join("")}`);
  }

  contains(columns: readonly string[], text: string | undefined): void {
    if (!text) return;
    const pattern = this.parameter(`%${literally(text.toLowerCase())}%`);
    this.add(columns.map((column) => `${column} ILIKE ${pattern}`).join(" OR "));
  }

  /** Gathers the conditions that `build` adds and, if there are any, adds `wrap` of them: a subquery. */
  nested(wrap: (clause: string) => string, build: () => void): void {
    const outer = this.clauses;
    this.clauses = [];
    build();
    const inner = this.clauses;
    this.clauses = outer;
    if (inner.length > 0) this.add(wrap(inner.join(" AND ")));
  }

  toString(): string {
    return this.clauses.join(" AND ") || "TRUE";
  }
}
