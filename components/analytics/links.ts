import type { MeasurementName } from "../../core/api/analytics-figures.ts";
import { paths, type Query, withQuery } from "../ui/paths.ts";

/** What an analytics page is looking at. Plain data, so that a server component can hand it over. */
export interface View {
  /** Absent on the overview, which is of all procedures. */
  procedureId?: string;
  /** The URL's run filters, and `days`. */
  filters: Query;
  /** The times that `days` came to. */
  window: { started_after: string | null; started_before: string | null };
}

/** The run list under the same filters, narrowed to what a bar or point stands for. */
export function runsLink({ procedureId, filters: { days: _days, ...filters }, window }: View, narrowed: Query): string {
  const counted = filters.counted ?? narrowed.counted;
  const query = { ...filters, ...window, ...narrowed, counted };
  return procedureId ? withQuery(`${paths.procedure(procedureId)}/runs`, query) : paths.runs(query);
}

const PAGES = {
  procedure: "",
  measurements: "/measurements",
  measurement: "/measurements/chart",
  trial: "/measurements/try",
  compare: "/compare",
};

/** Another analytics page of the procedure, under the same filters. */
export function pageLink({ procedureId = "", filters }: View, page: keyof typeof PAGES, query: Query = {}): string {
  return withQuery(paths.procedure(procedureId) + PAGES[page], { ...filters, ...query });
}

export function nameOf({ phase_name, measurement_name }: MeasurementName): MeasurementName {
  return { phase_name, measurement_name };
}

/** The run filters for the first runs that have a measurement. */
export function measuredBy({ phase_name, measurement_name }: MeasurementName): Query {
  return { counted: "first", measured: measurement_name, in_phase: phase_name };
}
