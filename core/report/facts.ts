/** What all the reports say of a record, in the same words. */
import { describeLimits, describeMeasured, describeValue } from "../limits/wording.ts";
import type { RecordAggregation, RecordAxis, RecordMeasurement, RecordPhase, RunRecord } from "../run/record.ts";

export function procedureName(record: RunRecord): string {
  return record.procedure_name ?? record.procedure_id;
}

export function durationOf(span: { started_at: string; ended_at: string; duration_ms?: number }): number {
  return span.duration_ms ?? Math.max(0, Date.parse(span.ended_at) - Date.parse(span.started_at));
}

/** With the repeat or the attempt, where there was more than one. */
export function phaseTitle({ name, repeat_index, retry_count }: RecordPhase, withAttempt: boolean): string {
  const repeat = repeat_index === undefined ? [] : [`run ${repeat_index + 1}`];
  const notes = [...repeat, ...(withAttempt ? [`attempt ${(retry_count ?? 0) + 1}`] : [])];
  return notes.length > 0 ? `${name} (${notes.join(", ")})` : name;
}

const ENDINGS = { timeout: "TIMEOUT", aborted: "ABORTED", repeated: "REPEATED", not_run: "NOT RUN" };

export function phaseWord({ outcome, ending }: RecordPhase): string {
  return ending ? ENDINGS[ending] : outcome;
}

/** Label and value of each thing that identifies the run. */
export function identityOf(record: RunRecord): [string, string][] {
  const plugs = record.plugs?.map(({ name, simulated }) => (simulated ? `${name} (simulated)` : name));
  const facts: [string, unknown][] = [
    ["Serial number", record.serial_number],
    ["Part number", record.part_number],
    ["Revision", record.revision_number],
    ["Batch", record.batch_number],
    ["Sub-units", record.sub_units?.join(", ")],
    ["Procedure version", record.procedure_version],
    ["Operator", record.operated_by],
    ["Slot", record.slot_key === "default" ? undefined : (record.slot_name ?? record.slot_key)],
    ["Plugs", plugs?.join(", ")],
    ["Selected tags", record.tags],
    ...Object.entries(record.unit_metadata ?? {}),
    ...Object.entries(record.metadata ?? {}),
    ...Object.entries(record.parameters ?? {}),
    ["Deployment", record.deployment_id],
    ["Run id", record.id],
  ];
  return facts
    .filter(([, value]) => value !== undefined && value !== null && value !== "")
    .map(([label, value]) => [label, typeof value === "string" ? value : describeValue(value)]);
}

/** One line of a table of measurements. Axes and aggregations follow their measurement, one level deeper. */
export interface CheckLine {
  label: string;
  value: string;
  limits: string;
  /** PASS, MARGINAL, FAIL or UNSET. */
  word: string;
  depth: number;
  note?: string;
}

export function checkLines(measurement: RecordMeasurement): CheckLine[] {
  const { label, name, units, outcome, marginal, reason, raw_value, x_axis, y_axis } = measurement;
  const unit = typeof units === "string" ? units : units?.at(-1);
  const unchanged = raw_value === undefined || raw_value === measurement.measured_value;
  const raw = unchanged ? undefined : `Raw value: ${describeValue(raw_value)}`;
  const own: CheckLine = {
    label: label ?? name,
    value: y_axis?.length ? `${y_axis[0]?.data.length} points` : describeMeasured(measurement),
    limits: describeLimits(limitsOf(measurement), unit),
    word: marginal && outcome === "PASS" ? "MARGINAL" : outcome,
    depth: 0,
    note: [reason, raw].filter(Boolean).join(" ") || undefined,
  };
  const checkedX = x_axis?.validators?.length || x_axis?.aggregations?.length ? [x_axis] : [];
  const axes = [...checkedX, ...(y_axis ?? [])].flatMap(axisLines);
  return [own, ...aggregationLines(measurement.aggregations, unit, 1), ...axes];
}

/** A record from an older client has two bounds in place of validators. */
export function limitsOf({ validators, lower_limit, upper_limit }: RecordMeasurement): RecordAxis["validators"] {
  const bounds = [
    { operator: ">=", expected_value: lower_limit },
    { operator: "<=", expected_value: upper_limit },
  ];
  return validators?.length ? validators : bounds.filter((bound) => typeof bound.expected_value === "number");
}

function axisLines(axis: RecordAxis): CheckLine[] {
  const outcomes = axis.validators?.filter((limit) => limit.is_decisive !== false).map((limit) => limit.outcome) ?? [];
  const line = {
    label: axis.name ?? axis.key ?? "Axis",
    value: describeMeasured({ name: "", outcome: "UNSET", y_axis: [axis] }),
    limits: describeLimits(axis.validators, axis.units),
    word: ["FAIL", "UNSET", "PASS"].find((word) => outcomes.some((outcome) => outcome === word)) ?? "",
    depth: 1,
  };
  return [line, ...aggregationLines(axis.aggregations, axis.units, 2)];
}

function aggregationLines(
  aggregations: RecordAggregation[] | null | undefined,
  ofUnit: string | null | undefined,
  depth: number,
): CheckLine[] {
  return (aggregations ?? []).map(({ type, value, unit: own, validators, outcome }) => {
    const unit = own ?? (type === "count" ? undefined : ofUnit);
    return {
      label: type,
      value: describeValue(value, unit),
      limits: describeLimits(validators, unit),
      word: outcome ?? "UNSET",
      depth,
    };
  });
}
