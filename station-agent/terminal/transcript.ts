/** The lines that stay on the terminal: what has happened, as each event tells it. */
import { formatPosition } from "../../core/errors/error.ts";
import { own } from "../../core/format/json.ts";
import { localize } from "../../core/format/local-text.ts";
import type { MeasurementResult } from "../../core/limits/result.ts";
import { describeLimits, describeMeasured } from "../../core/limits/wording.ts";
import { type EventOf, IDENTIFY_KEY, type RunEvent } from "../../core/run/events.ts";
import type { AttemptOutcome } from "../../core/run/outcomes.ts";
import { answeredLine } from "./input-lines.ts";
import { durationText, type Line, type Span, styled } from "./lines.ts";
import type { RunIndex } from "./run-index.ts";
import { verdictLines } from "./verdict-lines.ts";

const MARKS: Record<AttemptOutcome, Span> = {
  PASS: styled("green", "✓ "),
  FAIL: styled("red", "✗ "),
  ERROR: styled("magenta", "! "),
  TIMEOUT: styled("yellow", "! "),
  ABORTED: styled("yellow", "■ "),
  SKIP: styled("dim", "– "),
};

/** Beyond this, a phase lists only the measurements that failed or are marginal. */
const MOST_MEASUREMENTS = 12;

function headerLines({ procedure, plugs, tags }: EventOf<"run_started">, language: string): Line[] {
  const name = localize(procedure.translations?.name ?? procedure.name, language);
  const simulated = plugs.filter((plug) => plug.simulated).map((plug) => plug.name);
  return [
    [styled("bold", name), procedure.version ? ` ${procedure.version}` : ""],
    ...(simulated.length > 0 ? [[styled("yellow", `Simulated: ${simulated.join(", ")}`)]] : []),
    ...(tags ? [[styled("yellow", `Partial run: ${tags}`)]] : []),
  ];
}

function measurementLine(measurement: MeasurementResult): Line {
  const { label, outcome, marginal, validators, units, reason } = measurement;
  const limits = describeLimits(validators, typeof units === "string" ? units : units?.at(-1));
  const note =
    outcome === "FAIL" ? styled("red", `  ✗ ${reason ?? ""}`) : marginal ? styled("yellow", "  marginal") : "";
  return [`    ${label}: ${describeMeasured(measurement)}`, styled("dim", limits && `  [${limits}]`), note];
}

function attemptLines(event: EventOf<"phase_finished">, run: RunIndex): Line[] {
  const { slot_id, phase_key, outcome, attempt, retrying, error, trace } = event;
  const all = outcome === "SKIP" ? [] : (run.phase(slot_id, phase_key)?.attempts[attempt - 1]?.measurements ?? []);
  const shown = all.length > MOST_MEASUREMENTS ? all.filter((one) => one.outcome === "FAIL" || one.marginal) : all;
  const notes = [
    outcome !== "PASS" && outcome,
    attempt > 1 && `attempt ${attempt}`,
    retrying && "retrying",
    durationText(event.duration_ms),
  ];
  const isToldByValues = outcome === "FAIL" && shown.some(({ reason }) => reason && error?.endsWith(reason));
  const why = isToldByValues ? undefined : error;
  const frames = outcome === "ERROR" ? trace?.replace(`${error}\n`, "") : undefined;
  return [
    [
      MARKS[outcome],
      run.slotLabel(slot_id),
      run.phaseName(slot_id, phase_key),
      styled("dim", `  ${notes.filter(Boolean).join(" · ")}`),
    ],
    ...shown.map(measurementLine),
    ...(shown.length < all.length ? [[styled("dim", `    ${all.length - shown.length} more measurements`)]] : []),
    ...(why ? [[`    ${why}`]] : []),
    ...(frames?.trim() ? [[styled("dim", `    ${frames.trimEnd()}`)]] : []),
  ];
}

function logLines(event: EventOf<"phase_log" | "plug_log">, run: RunIndex): Line[] {
  if (event.level === "DEBUG") return [];
  const source = event.type === "plug_log" ? event.plug_key : run.phaseName(event.slot_id, event.phase_key);
  const message = event.level === "INFO" ? event.message : styled("yellow", `${event.level} ${event.message}`);
  return [[styled("dim", `  ${run.slotLabel(event.slot_id)}${source}: `), message]];
}

function answerLines({ request_id, values, phase_key }: EventOf<"ui_answered">, run: RunIndex): Line[] {
  const inputs =
    phase_key === IDENTIFY_KEY ? [] : (run.asked.get(request_id) ?? []).filter((component) => component.is_input);
  return inputs.map((input) => answeredLine(input, own(values, input.key), run.language));
}

export function transcriptLines(event: RunEvent, run: RunIndex): Line[] {
  const slot = run.slotLabel(event.slot_id);
  switch (event.type) {
    case "run_started":
      return headerLines(event, run.language);
    case "identify_resolved":
      return [[`${slot}Unit `, styled("bold", event.unit.serial_number), `, part ${event.unit.part_number}`]];
    case "phase_finished":
      return attemptLines(event, run);
    case "phase_skipped":
      return event.reason === "run_if"
        ? []
        : [[MARKS.SKIP, styled("dim", `${slot}${run.phaseName(event.slot_id, event.phase_key)}  not run`)]];
    case "phase_log":
    case "plug_log":
      return logLines(event, run);
    case "attachment_added":
      return [[styled("dim", `  ${slot}Attached ${event.name}`)]];
    case "ui_answered":
      return answerLines(event, run);
    case "station_error":
      return [[MARKS.ERROR, `${slot}${event.message}`]];
    case "abort_requested":
      return [
        [
          MARKS.ABORTED,
          `${slot}${event.forced ? "Force stop: teardown is cut short." : "Stopping. Teardown still runs."}`,
        ],
      ];
    case "run_crashed":
      return event.errors.map(({ position, message }) => [
        MARKS.ERROR,
        position ? `${formatPosition(position)}: ${message}` : message,
      ]);
    case "run_finished":
      return [[], ...run.state.slots.flatMap((one) => verdictLines(one, run))];
    default:
      return [];
  }
}
