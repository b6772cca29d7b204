import { messageOf } from "../errors/error.ts";
import type { Measurement, Validator } from "../format/measurement.ts";
import type { CodeRef } from "../format/procedure.ts";
import { type Judged, judgeMeasurement } from "./judge.ts";
import type { Reading } from "./reading.ts";
import { valuesOf, withValues } from "./series.ts";

/** Calls the user's function with one argument. */
export type CallCode = (code: CodeRef, value: unknown) => Promise<unknown>;

export function validatorsOf(spec: Measurement): Validator[] {
  const parts = [spec, ...(spec.x_axis ? [spec.x_axis] : []), ...(spec.y_axis ?? [])];
  return parts.flatMap((part) => [...part.validators, ...part.aggregations.flatMap(({ validators }) => validators)]);
}

export function needsCode(spec: Measurement): boolean {
  return spec.transform !== undefined || validatorsOf(spec).some((validator) => validator.check);
}

async function transformAll(transform: CodeRef, reading: Reading, call: CallCode): Promise<Reading> {
  const values: unknown[] = [];
  for (const value of valuesOf(reading)) values.push(await call(transform, value));
  return withValues(reading, values);
}

/**
 * Judges a measurement that has a transform or custom checks. A transform gets each point of a series in turn, and a
 * check gets the whole series. If either throws, the values are kept and `error` says so.
 */
export async function judgeWithCode(
  spec: Measurement,
  reading: Reading | undefined,
  call: CallCode,
  { cutShort = false } = {},
): Promise<Judged> {
  let transformed: Reading | undefined;
  const answers: { returned: unknown }[] = [];
  let error: string | undefined;
  try {
    if (spec.transform) transformed = await transformAll(spec.transform, reading ?? {}, call);
    // A first pass only learns which checks are due, and with what. The second meets them in the same order.
    const due: [CodeRef, unknown][] = [];
    judgeMeasurement(spec, reading, { transformed, checks: (check, value) => void due.push([check, value]) });
    for (const [check, value] of due) answers.push({ returned: await call(check, value) });
  } catch (thrown) {
    const culprit = spec.transform && !transformed ? "The transform" : "A custom check";
    error = `${culprit} of the measurement ${spec.key} failed: ${messageOf(thrown)}`;
  }
  const checks = () => answers.shift();
  const judged = judgeMeasurement(spec, reading, { cutShort: cutShort || error !== undefined, transformed, checks });
  return error ? { ...judged, error } : judged;
}
