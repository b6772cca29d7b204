import { formatDuration } from "../display/format-number.ts";
import { describeValue } from "../limits/wording.ts";
import type { Step } from "../run/parts.ts";
import type { RecordPhase } from "../run/record.ts";
import { chart } from "./chart.ts";
import { type CheckLine, checkLines, durationOf, phaseTitle, phaseWord } from "./facts.ts";
import { outcomeWord, table, toneOf } from "./html-parts.ts";
import { type Markup, markup, type Part } from "./markup.ts";
import { plotsOf } from "./plots.ts";

const INDENT_PX = 16;
const DEEPEST_INDENT = 8;

/** One attempt. `counts` is false where a later one took its place. */
export function phaseSection(phase: RecordPhase, counts: boolean): Markup {
  const word = phaseWord(phase);
  const title = [...(phase.groups ?? []), phaseTitle(phase, !counts || Boolean(phase.retry_count))].join(" › ");
  const notes = [phase.stage !== "main" && phase.stage, !counts && "not counted", formatDuration(durationOf(phase))];
  const measurements = phase.measurements ?? [];
  const answers = Object.entries(phase.answers ?? {}).map(([key, answer]) => [key, describeValue(answer)]);
  return markup`<section class="phase ${!counts && "replaced"}">
<h3><span class="name">${title}</span><span class="quiet">${notes.filter(Boolean).join(" · ")}</span>${outcomeWord(word)}</h3>
${phase.error && markup`<p class="${toneOf(word)}">${phase.error}</p>`}${description(phase)}
${table("judged", ["Measurement", "Value", "Limits", "Result"], measurements.flatMap(checkLines).map(checkRow))}
${measurements.flatMap(plotsOf).map(chart)}
${table("judged", ["Step", "Expected", "Actual", "Result"], phase.steps?.map(stepRow) ?? [])}
${table("plain", ["Operator was asked for", "Answer"], answers)}
</section>
`;
}

/** The record keeps a description and a trace in the same field. */
function description({ docstring, outcome }: RecordPhase): Part {
  if (!docstring) return false;
  return outcome !== "PASS" && docstring.includes("\n")
    ? markup`<pre>${docstring}</pre>`
    : markup`<p class="quiet">${docstring}</p>`;
}

function checkRow({ label, value, limits, word, depth, note }: CheckLine): Part[] {
  return [indented(label, depth), withNote(value, note), limits, outcomeWord(word === "UNSET" ? "–" : word)];
}

function stepRow({ name, depth, expected, actual, outcome, reason }: Step): Part[] {
  return [indented(name, depth), expected, withNote(actual, reason), outcomeWord(outcome ?? "UNFINISHED")];
}

function indented(text: string, depth: number): Part {
  return depth === 0
    ? text
    : markup`<div style="margin-left:${Math.min(depth, DEEPEST_INDENT) * INDENT_PX}px">${text}</div>`;
}

function withNote(text: string | undefined, note: string | undefined): Markup {
  return markup`${text}${note && markup`<small>${note}</small>`}`;
}
