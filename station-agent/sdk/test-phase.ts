import { own } from "../../core/format/json.ts";
import { faultSummary } from "../workers/fault.ts";
import { pack } from "../workers/packing.ts";
import type { PhaseEnd, PhaseReport, Question, RunFields, UnitFields } from "../workers/protocol.ts";
import { readReport } from "../workers/read-report.ts";
import { Attempt } from "./attempt.ts";
import type { Unchecked } from "./context.ts";
import type { PhaseLink } from "./engine-link.ts";

export interface PhaseTestOptions {
  /** Fakes by plug key. The phase gets them as they are. */
  plugs?: Record<string, object>;
  /** The operator's answers, by component key. */
  answers?: Record<string, unknown>;
  /** Earlier phases by key, each as its measurements, with any of `outcome` and `result`. */
  finished?: Record<string, Record<string, unknown>>;
  parameters?: Record<string, unknown>;
  row?: unknown;
  unit?: UnitFields;
  run?: Partial<RunFields>;
}

type Reported<Type extends PhaseReport["type"]> = Omit<Extract<PhaseReport, { type: Type }>, "type">;

export interface PhaseTestResult {
  /** How the function ended. Limits are the engine's to judge: assert on `measurements`. */
  ending: PhaseEnd["kind"];
  /** The reason that the phase gave, or its error. */
  reason?: string;
  result?: Record<string, unknown>;
  /** A series is `{ x_axis, y_axis }`, and one with dimensions a list of `[...coordinates, value]`. */
  measurements: Record<string, Unchecked>;
  /** The last value shown by each key. */
  ui: Record<string, unknown>;
  logs: Reported<"log">[];
  attachments: Reported<"attachment">[];
  /** All that the phase told the engine, in order: steps, metadata, limits and aggregations too. */
  reports: PhaseReport[];
}

/** Runs one phase function in this process, with the real context and fake plugs. It needs no procedure.yaml. */
export async function testPhase(
  phase: (context: never) => unknown,
  options: PhaseTestOptions = {},
): Promise<PhaseTestResult> {
  const { plugs = {}, answers = {}, parameters, row } = options;
  const reports: PhaseReport[] = [];
  const cancel = new AbortController();
  const link: PhaseLink = {
    report: (report) => reports.push(readReport(pack(report))),
    ask: async (question) => pack(answer(question, answers)),
    decided: (_, stop) => stop && cancel.abort(),
    callSite: () => ({}),
    finished(key) {
      const given = own(options.finished, key);
      if (!given) return undefined;
      const { outcome = "pass", result, ...values } = given;
      const measurements = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
      return { outcome: String(outcome), duration_ms: 0, result, measurements };
    },
  };
  const job = {
    phase: { key: phase.name, name: phase.name },
    run: { slot_id: "default", job_id: "test", retry_count: 0, retry_limit: 3, ...options.run },
    unit: { serial_number: "TEST-1", part_number: "TEST", ...options.unit },
    inputs: Object.keys(answers),
    parameters,
    row,
  };
  const attempt = new Attempt(job, { link, cancel, plugKeys: Object.keys(plugs), plug: (key) => plugs[key] });
  return summarise(await attempt.run(phase), reports);
}

function answer(question: Question, answers: Record<string, unknown>): unknown {
  if (question.op === "input") return answers[question.key];
  const components = (question.op === "ask" ? question.components : []) as { key: string }[];
  return Object.fromEntries(components.map(({ key }) => [key, own(answers, key)]));
}

function summarise(end: PhaseEnd, reports: PhaseReport[]): PhaseTestResult {
  const summary: PhaseTestResult = { ending: end.kind, measurements: {}, ui: {}, logs: [], attachments: [], reports };
  if (end.kind === "continue") summary.result = end.result;
  else if ("reason" in end) summary.reason = end.reason;
  else if ("fault" in end) summary.reason = faultSummary(end.fault);
  for (const report of reports) {
    if (report.type === "log") summary.logs.push(report);
    else if (report.type === "attachment") summary.attachments.push(report);
    else if (report.type === "ui_value") summary.ui[report.key] = report.value;
    else addMeasured(summary.measurements, report);
  }
  return summary;
}

function addMeasured(measurements: PhaseTestResult["measurements"], report: PhaseReport): void {
  if (report.type === "value") {
    measurements[report.key] = report.value;
  } else if (report.type === "point") {
    measurements[report.key] ??= [];
    measurements[report.key].push([...report.coordinates, report.value]);
  } else if (report.type === "axis") {
    measurements[report.key] ??= { x_axis: [], y_axis: {} };
    if (report.axis === "x") measurements[report.key].x_axis = report.data;
    else measurements[report.key].y_axis[report.axis.y] = report.data;
  }
}
