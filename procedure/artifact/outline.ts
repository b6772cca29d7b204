import { createHash } from "node:crypto";
import type { LimitSet, Outline } from "../../core/deployments/manifest.ts";
import type { Aggregation, Measurement, Validator } from "../../core/format/measurement.ts";
import type { CodeRef, Entry, Phase, Procedure } from "../../core/format/procedure.ts";
import { allEntries, childrenOf, stagesOf } from "../../core/format/walk.ts";

const DIGEST_LENGTH = 12;

/** The digest of the file that a reference names. */
export type CodeDigest = (code: CodeRef) => string | undefined;

function digestsOf(aspects: object): Record<string, string> {
  const present = Object.entries(aspects).filter(([, value]) => value !== undefined);
  const digest = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("hex");
  return Object.fromEntries(present.map(([name, value]) => [name, digest(value).slice(0, DIGEST_LENGTH)]));
}

/** A `for_each` whose rows come from code is shown once, with its placeholders. */
function entriesOf(entries: readonly Entry[]): Exclude<Entry, { kind: "generated" }>[] {
  return allEntries(entries).flatMap((entry) => (entry.kind === "generated" ? entriesOf([entry.preview]) : entry));
}

function aspectsOf(entry: Exclude<Entry, { kind: "generated" }>, digestOf: CodeDigest): object {
  const { key: _key, kind: _kind, after: order, ...rest } = entry;
  if (entry.kind === "group") {
    return { ...rest, order, setup: undefined, teardown: undefined, phases: childrenOf(entry).map(({ key }) => key) };
  }
  const code = entry.code && [entry.code, digestOf(entry.code)];
  return { ...rest, order, code, timeout_ms: undefined, timeout: entry.timeout_ms };
}

function shownValidator({ check, expected_alternative: _, ...limit }: Validator): LimitSet["validators"][number] {
  return check
    ? { ...limit, expression: limit.expression ?? [check.file, check.name].filter(Boolean).join(":") }
    : limit;
}

interface Limited {
  unit?: string;
  validators: Validator[];
  aggregations: Aggregation[];
}

function limitsOn({ unit, validators, aggregations }: Limited, axis: string | null) {
  const aggregated = aggregations.map((each) => ({
    axis,
    aggregation: each.type,
    unit: each.unit ?? (each.type === "count" ? undefined : unit),
    validators: each.validators,
  }));
  return [{ axis, aggregation: null, unit, validators }, ...aggregated];
}

function limitsOf(phase: Phase, measurement: Measurement): Outline["limits"] {
  const axes = [measurement.x_axis ?? [], measurement.y_axis ?? []].flat();
  const subject = { phase_key: phase.key, phase_name: phase.name, key: measurement.key, label: measurement.name };
  return [...limitsOn(measurement, null), ...axes.flatMap((axis) => limitsOn(axis, axis.key))]
    .filter(({ validators }) => validators.length > 0)
    .map((part) => ({ ...subject, ...part, unit: part.unit ?? null, validators: part.validators.map(shownValidator) }));
}

export function outlineOf(procedure: Procedure, digestOf: CodeDigest): Outline {
  const { setup: _setup, main: _main, teardown: _teardown, plugs, ...settings } = procedure;
  const entries = entriesOf(stagesOf(procedure));
  const stages = ["setup", "main", "teardown"] as const;
  const stageOf = new Map(stages.flatMap((stage) => entriesOf(procedure[stage]).map(({ key }) => [key, stage])));
  return {
    name: procedure.name,
    version: procedure.version ?? null,
    settings: digestsOf({ ...settings, plugs: plugs.map((plug) => [plug, plug.code && digestOf(plug.code)]) }),
    phases: entries.map((entry) => ({
      key: entry.key,
      name: entry.name,
      aspects: digestsOf({ ...aspectsOf(entry, digestOf), stage: stageOf.get(entry.key) }),
    })),
    limits: entries.flatMap((entry) =>
      entry.kind === "phase" ? entry.measurements.flatMap((measurement) => limitsOf(entry, measurement)) : [],
    ),
  };
}
