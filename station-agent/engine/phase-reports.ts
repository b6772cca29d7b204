import { randomUUID } from "node:crypto";
import { JiglineError } from "../../core/errors/error.ts";
import type { Attachment, Step } from "../../core/run/parts.ts";
import type { LogLine, PhaseReport } from "../workers/protocol.ts";
import { BOUNDS } from "./bounds.ts";
import type { Lane } from "./lane.ts";
import type { PhaseUi } from "./phase-ui.ts";
import type { Readings } from "./readings.ts";
import { setMetadata, setOperator, setSubUnit, setUnitField } from "./unit-changes.ts";

type ReportOf<Type> = Extract<PhaseReport, { type: Type }>;

function tooLarge(message: string): JiglineError {
  return new JiglineError("too_large", message);
}

/** Turns what a running function says into events. What it throws ends the attempt as ERROR. */
export class PhaseReports {
  private steps: Map<number, Step> | undefined;

  constructor(
    private readonly phaseKey: string,
    private readonly lane: Lane,
    private readonly readings: Readings,
    private readonly ui: PhaseUi,
  ) {}

  log(line: LogLine): void {
    this.lane.log({ type: "phase_log", phase_key: this.phaseKey }, line);
  }

  take(report: PhaseReport): void {
    const { lane } = this;
    if (report.type === "log") this.log(report);
    else if (report.type === "ui_value") this.ui.setValue(report.key, report.value);
    else if (report.type === "ui_fields") this.ui.setFields(report.key, report.fields);
    else if (report.type === "attachment") this.attachBytes(report);
    else if (report.type === "link") this.attach({ name: report.name, mimetype: "text/uri-list", url: report.url });
    else if (report.type === "identity") setUnitField(lane, report.field, report.value);
    else if (report.type === "sub_unit") setSubUnit(lane, report.key, report.serial_number);
    else if (report.type === "operated_by") setOperator(lane, report.value);
    else if (report.type === "metadata") setMetadata(lane, report.of, report.key, report.value);
    else if (report.type === "step_started") this.startStep(report);
    else if (report.type === "step_finished") this.finishStep(report);
    else if (report.type === "countdown") this.countDown(report);
    else this.readings.take(report);
  }

  private attachBytes({ name, mimetype, data }: ReportOf<"attachment">): void {
    if (data.length > BOUNDS.attachmentBytes) {
      throw tooLarge(`The attachment ${name} is larger than ${BOUNDS.attachmentBytes / 2 ** 20} MiB.`);
    }
    this.attach({ name, mimetype, size: data.length }, data);
  }

  private attach(attachment: Omit<Attachment, "id">, data?: Uint8Array): void {
    const { lane } = this;
    if (++lane.attachments > BOUNDS.attachmentsInRun) {
      throw tooLarge(`A run may have at most ${BOUNDS.attachmentsInRun} attachments.`);
    }
    const id = randomUUID();
    if (data) lane.around.stream.saveAttachment(id, data);
    lane.emit({ type: "attachment_added", phase_key: this.phaseKey, id, ...attachment });
  }

  private startStep({ step: id, parent, name, expected }: ReportOf<"step_started">): void {
    this.steps ??= new Map();
    if (this.steps.size >= BOUNDS.stepsInAttempt)
      throw tooLarge(`An attempt may have at most ${BOUNDS.stepsInAttempt} steps.`);
    const outer = parent === undefined ? undefined : this.steps.get(parent);
    const place = { index: this.steps.size, depth: outer ? outer.depth + 1 : 0 };
    this.showStep(id, { ...place, name, expected, start_ms: this.lane.around.stream.now() });
  }

  private finishStep({ step: id, outcome, actual, reason }: ReportOf<"step_finished">): void {
    const begun = this.steps?.get(id);
    if (!begun) return;
    const duration_ms = Math.round((this.lane.around.stream.now() - begun.start_ms) * 1000) / 1000;
    this.showStep(id, { ...begun, outcome, actual, reason, duration_ms });
  }

  private showStep(id: number, step: Step): void {
    this.steps?.set(id, step);
    this.lane.emit({ type: "step_updated", phase_key: this.phaseKey, step });
  }

  private countDown({ label, duration_ms }: ReportOf<"countdown">): void {
    const ends_ms = duration_ms === null ? null : this.lane.around.stream.now() + duration_ms;
    this.lane.emit({ type: "countdown", phase_key: this.phaseKey, label, ends_ms });
  }
}
