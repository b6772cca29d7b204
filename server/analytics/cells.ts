import { type Split, split } from "../../core/api/run-filters.ts";
import { joinObserved, NOTHING_OBSERVED, type Observed } from "../../core/statistics/stand-out.ts";
import { select } from "../database/sql.ts";
import { SPLIT_COLUMNS } from "../runs/filter.ts";
import type { Scope, Timeline } from "./scope.ts";
import type { Subject } from "./subjects.ts";

/** Of a group. Null gathers the runs that have no station, batch or whatever the split is by. */
export type Key = string | null;

/** One group in one period. */
export interface Cell {
  split: Split;
  key: Key;
  place: number;
  total: number;
  count: number;
  n: number;
  mean: number;
  m2: number;
}

const COLUMNS = split.options.map((name) => SPLIT_COLUMNS[name]);
const WHICH_SPLIT = split.options.map((name) => `WHEN grouping(${SPLIT_COLUMNS[name]}) = 0 THEN '${name}'`).join(" ");

// Postgres sums a variance as distances from the running mean, so it loses no digits.
const CELL = `
  CASE ${WHICH_SPLIT} END AS split, coalesce(${COLUMNS.map((column) => `${column}::text`)}) AS key, place,
  count(*)::int AS total, count(*) FILTER (WHERE hit)::int AS count, count(value)::int AS n,
  coalesce(avg(value), 0) AS mean, coalesce(var_pop(value) * count(value), 0) AS m2`;

/** The returned function reads all six splits in one pass, with or without one group's rows. */
export function cellReader({ pool }: Scope, { from, where, hit, value }: Subject, { placeOf }: Timeline) {
  const rows = `
    SELECT ${COLUMNS.map((column) => `r.${column}`)}, ${placeOf("r.started_at", where)} AS place, ${hit} AS hit, ${value} AS value
    FROM ${from} OFFSET 0`;
  return (without?: { split: Split; key: Key }): Promise<Cell[]> => {
    const kept = without ? `${SPLIT_COLUMNS[without.split]} IS DISTINCT FROM $${where.values.length + 1}` : "TRUE";
    return select<Cell>(
      pool,
      `SELECT ${CELL} FROM (${rows}) rows WHERE ${kept} GROUP BY GROUPING SETS (${COLUMNS.map((column) => `(${column}, place)`)})`,
      without ? [...where.values, without.key] : where.values,
    );
  };
}

export function observedIn({ count, total, n, mean, m2 }: Cell): Observed {
  return { share: { count, total }, moments: { n, mean, m2 } };
}

/** Groups come in the order of their first periods. */
export function groupsBySplit(cells: Cell[]): Map<Split, Map<Key, Observed>> {
  const splits = new Map(split.options.map((name) => [name, new Map<Key, Observed>()]));
  for (const cell of cells.toSorted((a, b) => a.place - b.place)) {
    const groups = splits.get(cell.split);
    groups?.set(cell.key, joinObserved(groups.get(cell.key) ?? NOTHING_OBSERVED, observedIn(cell)));
  }
  return splits;
}
