import type { OutputOf } from "../../core/api/table.ts";
import type { RecordAxis, RecordMeasurement } from "../../core/run/record.ts";
import { type Attempt, attemptsOf } from "./attempts.ts";

/** A longer series would hold up the whole page, so the browser fetches it afterwards. */
export const POINTS_IN_PAGE = 2000;

export interface PageMeasurement extends RecordMeasurement {
  /** Its points were left out of the page. There are this many. */
  held_back?: number;
}

export function pointsOf({ y_axis, measured_value, held_back }: PageMeasurement): number {
  return held_back ?? y_axis?.[0]?.data.length ?? (Array.isArray(measured_value) ? measured_value.length : 0);
}

/** A run's attempts, light enough to send with a page. Read the run with `max_points: POINTS_IN_PAGE`. */
export function pageAttempts({ record, omitted_series }: OutputOf<"runs.get_record">): Attempt[] {
  const omitted = new Map(omitted_series.map(({ phase, measurement, points }) => [`${phase} ${measurement}`, points]));
  return attemptsOf(record).map((attempt) => ({
    ...attempt,
    measurements: attempt.measurements?.map((one, index) =>
      lightened(one, omitted.get(`${attempt.position} ${index}`) ?? pointsOf(one)),
    ),
  }));
}

function lightened(measurement: RecordMeasurement, points: number): PageMeasurement {
  if (points <= POINTS_IN_PAGE) return measurement;
  const { x_axis, y_axis } = measurement;
  return {
    ...measurement,
    held_back: points,
    measured_value: undefined,
    x_axis: x_axis && emptied(x_axis),
    y_axis: y_axis?.map(emptied),
  };
}

/** A mask is as long as its axis, so it goes too. */
function emptied(axis: RecordAxis): RecordAxis {
  const validators = axis.validators?.map((one) =>
    Array.isArray(one.expected_value) && one.expected_value.length > POINTS_IN_PAGE
      ? { ...one, expected_value: "a limit for each point" }
      : one,
  );
  return { ...axis, data: [], validators };
}

/** It has axes or a list of values, and so is more than a line of a table can hold. */
export function isSeries(measurement: PageMeasurement): boolean {
  const { y_axis, measured_value: value, held_back } = measurement;
  const listsText = Array.isArray(value) && value.every((item) => typeof item === "string");
  return Boolean(held_back || y_axis?.length) || (pointsOf(measurement) > 1 && !listsText);
}
