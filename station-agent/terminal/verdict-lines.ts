import { failedChecks } from "../../core/limits/wording.ts";
import type { RunOutcome } from "../../core/run/outcomes.ts";
import type { Finding } from "../../core/run/parts.ts";
import type { SlotState } from "../../core/run/state.ts";
import { failedMeasurements } from "../../core/run/verdict.ts";
import { durationText, type Line, type Style, styled } from "./lines.ts";
import type { RunIndex } from "./run-index.ts";

const BANNERS: Record<RunOutcome, Style> = {
  PASS: ["bold", "black", "bgGreen"],
  FAIL: ["bold", "whiteBright", "bgRed"],
  ERROR: ["bold", "whiteBright", "bgMagenta"],
  TIMEOUT: ["bold", "black", "bgYellow"],
  ABORTED: ["bold", "inverse"],
};
const MOST_FINDINGS = 20;

function findingLines({ message, phase_key, attempt, outcome }: Finding, slot: SlotState, run: RunIndex): Line[] {
  const phase = phase_key === undefined ? undefined : run.phase(slot.key, phase_key);
  const attemptState = phase?.attempts[(attempt ?? 0) - 1];
  const checks = attemptState && outcome === "FAIL" ? failedMeasurements(attemptState).flatMap(failedChecks) : [];
  const name = phase && run.phaseName(slot.key, phase.key);
  if (checks.length === 0) return [[`  ${name && !message.includes(name) ? `${name}: ` : ""}${message}`]];
  return checks.map(({ label, value, limits }) => [
    `  ${name} › ${label}: `,
    styled(["bold", "red"], value),
    limits && `, expected ${limits}`,
  ]);
}

/** A slot's verdict by word and by colour, and what failed against its limits. */
export function verdictLines(slot: SlotState, run: RunIndex): Line[] {
  if (!slot.verdict) return [];
  const { outcome, marginal, findings } = slot.verdict;
  const { partial, simulated, elapsed_ms } = run.state;
  const notes = [marginal && "marginal", partial && "partial", simulated && "simulated"].filter(Boolean).join(", ");
  const unit = `${run.slotLabel(slot.key)}${slot.unit?.serial_number ?? "no unit"}`;
  const banner = [styled(BANNERS[outcome], ` ${outcome} `), notes && styled("yellow", ` (${notes})`), ` ${unit}`];
  const details = findings.flatMap((finding) => findingLines(finding, slot, run));
  const more = details.length > MOST_FINDINGS ? [[`  and ${details.length - MOST_FINDINGS} more`]] : [];
  return [
    [...banner, styled("dim", `  ${durationText(elapsed_ms - (slot.start_ms ?? 0))}`)],
    ...details.slice(0, MOST_FINDINGS),
    ...more,
  ];
}
