import type { Option } from "../fields.tsx";

interface FilterBase {
  label: string;
  /** Kept behind "More filters" until it is used. */
  extra?: boolean;
}

/** Any of a known list. With `single`, at most one. */
export interface ChoiceFilter extends FilterBase {
  kind: "choice";
  name: string;
  options: readonly Option[];
  single?: boolean;
}

/** Any of the values typed, one a line. With `single`, one value. */
export interface TextFilter extends FilterBase {
  kind: "text";
  name: string;
  hint?: string;
  single?: boolean;
}

/** Two instants, entered in the site's time zone. */
export interface TimeFilter extends FilterBase {
  kind: "time";
  from: string;
  to: string;
}

/** Two ISO 8601 durations, entered in seconds. */
export interface DurationFilter extends FilterBase {
  kind: "duration";
  from: string;
  to: string;
}

/** Plain data, so that a server component can hand it over. `name`, `from` and `to` are keys of the query string. */
export type Filter = ChoiceFilter | TextFilter | TimeFilter | DurationFilter;

export function keysOf(filter: Filter): string[] {
  return "name" in filter ? [filter.name] : [filter.from, filter.to];
}

/** Options that are shown as they are sent. */
export function optionsOf(values: readonly string[]): Option[] {
  return values.map((value) => ({ value, label: value }));
}

export function optionsByName(rows: readonly { id: string; name: string }[]): Option[] {
  return rows.map(({ id, name }) => ({ value: id, label: name }));
}
