import { formatDuration } from "../../core/display/format-number.ts";
import type { Step } from "../../core/run/parts.ts";
import { Badge } from "../ui/badge.tsx";
import { CodeBlock } from "../ui/code.tsx";
import { Fact, Facts } from "../ui/facts.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { isWebAddress } from "../ui/paths.ts";
import type { Attempt } from "./attempts.ts";

/** All that an attempt holds beside its measurements. */
export function AttemptDetails({ attempt }: { attempt: Attempt }) {
  const { error, docstring, outcome, steps, answers, requirements } = attempt;
  const failed = outcome === "FAIL" || outcome === "ERROR";
  return (
    <div className="wrap-anywhere flex flex-col gap-2 py-2 empty:hidden">
      {error && <p className={failed ? "text-fail" : "text-muted"}>{error}</p>}
      {docstring &&
        docstring !== error &&
        (outcome === "ERROR" ? (
          <CodeBlock>{docstring}</CodeBlock>
        ) : (
          <p className="whitespace-pre-line text-muted">{docstring}</p>
        ))}
      {requirements && requirements.length > 0 && (
        <p className="flex flex-wrap items-center gap-1.5 text-muted text-xs">
          Verifies
          {requirements.map(({ id, link }) =>
            isWebAddress(link) ? (
              <a key={id} href={link} target="_blank" rel="noreferrer" className="text-accent underline">
                {id}
              </a>
            ) : (
              <Badge key={id}>{id}</Badge>
            ),
          )}
        </p>
      )}
      {steps && steps.length > 0 && <Steps steps={steps} />}
      {answers && Object.keys(answers).length > 0 && (
        <div>
          <p className="mb-1 font-medium text-xs">Operator's answers</p>
          <div className="max-w-md">
            <Facts stacked>
              {Object.entries(answers).map(([key, answer]) => (
                <Fact key={key} label={key}>
                  {describeAnswer(answer)}
                </Fact>
              ))}
            </Facts>
          </div>
        </div>
      )}
    </div>
  );
}

function describeAnswer(answer: unknown): string {
  if (typeof answer === "boolean") return answer ? "Yes" : "No";
  if (Array.isArray(answer)) return answer.map(describeAnswer).join(", ") || "None";
  return typeof answer === "string" ? answer || "–" : JSON.stringify(answer);
}

function Steps({ steps }: { steps: Step[] }) {
  return (
    <ol aria-label="Steps" className="divide-y rounded-md border">
      {steps.map(({ index, depth, name, expected, actual, reason, outcome, duration_ms }) => (
        <li key={index} className="flex items-start gap-3 px-3 py-1.5">
          <div className="min-w-0 flex-1" style={{ paddingLeft: `${Math.min(depth, 8)}rem` }}>
            {name}
            {expected && <p className="text-muted text-xs">Expected: {expected}</p>}
            {actual && <p className="text-muted text-xs">Actual: {actual}</p>}
            {reason && <p className="text-xs">{reason}</p>}
          </div>
          {duration_ms !== undefined && (
            <span className="shrink-0 text-muted text-xs/5 tabular-nums">{formatDuration(duration_ms)}</span>
          )}
          <OutcomeBadge outcome={outcome ?? "UNSET"} />
        </li>
      ))}
    </ol>
  );
}
