import { COMPUTED_AGGREGATIONS } from "../../limits/aggregate.ts";
import { keyFromName, titleFromKey } from "../keys.ts";
import type { Aggregation, Axis, Dimension, Measurement } from "../measurement.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path } from "../problems.ts";
import {
  measurementSchema,
  type WrittenAggregation,
  type WrittenAxis,
  type WrittenMeasurement,
} from "../schema/measurement-schema.ts";
import { requireCode } from "./code-reference.ts";
import type { Context } from "./context.ts";
import { buildLimits } from "./limits.ts";
import { buildNamed, KeyList } from "./named.ts";

const OTHER_NAMES = new Map(
  Object.entries({
    avg: "mean",
    average: "mean",
    minimum: "min",
    maximum: "max",
    stdev: "std",
    stddev: "std",
    ptp: "peak_to_peak",
  }),
);

function buildAggregations(written: WrittenAggregation[] | undefined, owner: Path, context: Context): Aggregation[] {
  return (written ?? []).map((aggregation, index) => {
    const { type, unit, value, outcome } = aggregation;
    const path = [...owner, "aggregations", index];
    const computed =
      OTHER_NAMES.get(type.toLowerCase()) ?? COMPUTED_AGGREGATIONS.find((name) => name === type.toLowerCase());
    if (computed && computed !== type) {
      context.problems.warn(
        [...path, "type"],
        `"${type}" is not computed, so the phase must set it.`,
        `Did you mean "${computed}"?`,
      );
    }
    const validators = buildLimits(aggregation, path, context);
    return { type, unit, value: value ?? undefined, outcome: outcome === "UNSET" ? undefined : outcome, validators };
  });
}

function buildAxis(written: WrittenAxis, key: string, path: Path, context: Context): Axis {
  const { legend = titleFromKey(key), unit, description, data } = written;
  const validators = buildLimits(written, path, context);
  return {
    key,
    legend,
    unit,
    description,
    data,
    validators,
    aggregations: buildAggregations(written.aggregations, path, context),
  };
}

function buildAxes({ x_axis, y_axis }: WrittenMeasurement, path: Path, context: Context): Partial<Measurement> {
  const keys = new KeyList("axis", context.problems);
  const keyOf = (axis: WrittenAxis, fallback: string) => axis.key ?? (keyFromName(axis.legend ?? "") || fallback);
  return {
    x_axis: x_axis && buildAxis(x_axis, keyOf(x_axis, "x"), [...path, "x_axis"], context),
    y_axis: y_axis?.map((axis, index) => {
      const where = [...path, "y_axis", index];
      return buildAxis(axis, keys.add(keyOf(axis, `y${index + 1}`), "", where), where, context);
    }),
  };
}

function buildDimensions({ dimensions }: WrittenMeasurement): Dimension[] | undefined {
  return dimensions?.map((written, index) => {
    const { key, name, legend, unit } = typeof written === "string" ? { name: written } : written;
    const label = name ?? legend ?? (key ? titleFromKey(key) : (unit ?? `Dimension ${index + 1}`));
    return { key: key ?? (keyFromName(label) || `dimension_${index + 1}`), name: label, unit };
  });
}

function buildMeasurement(written: WrittenMeasurement, path: Path, keys: KeyList, context: Context): Measurement {
  const named = buildNamed(written, path, context.problems);
  if (written.dimensions && (written.x_axis || written.y_axis)) {
    context.problems.error([...path, "dimensions"], 'A measurement has "dimensions" or axes, not both.');
  }
  return {
    ...named,
    key: keys.add(written.key, named.name, path),
    unit: written.unit || undefined,
    title: written.title,
    validators: buildLimits(written, path, context),
    aggregations: buildAggregations(written.aggregations, path, context),
    ...buildAxes(written, path, context),
    dimensions: buildDimensions(written),
    transform: requireCode(written.transform, [...path, "transform"], context),
    precision: written.precision,
    stop_on_fail: written.stop_on_fail,
  };
}

export function buildMeasurements(list: unknown[], path: Path, context: Context): Measurement[] {
  const keys = new KeyList("measurement", context.problems);
  return list.flatMap((item, index) => {
    const where = [...path, index];
    const written = parseLeniently(measurementSchema, item, where, context.problems);
    return written ? buildMeasurement(written, where, keys, context) : [];
  });
}
