import type { RunSummary } from "../../core/api/runs.ts";
import { countOf } from "../../core/display/format-number.ts";
import { Notice } from "../ui/notice.tsx";
import { outcomeTone } from "../ui/outcome-badge.tsx";
import { type Attempt, attemptAnchor } from "./attempts.ts";

const LISTED = 6;

const HEADLINES = {
  FAIL: "This unit failed",
  TIMEOUT: "A phase ran out of time",
  ERROR: "The test could not be completed",
  ABORTED: "The run was stopped",
};

/** Why a run did not pass, with a link to each phase at fault. */
export function RunFindings({ run, attempts }: { run: RunSummary; attempts: Attempt[] }) {
  if (run.outcome === "PASS") return run.docstring && <Notice>{run.docstring}</Notice>;
  const faults = attempts.filter(({ replaced, outcome }) => !replaced && (outcome === "FAIL" || outcome === "ERROR"));
  return (
    <Notice tone={outcomeTone(run.outcome)} title={HEADLINES[run.outcome]}>
      {run.docstring && <p className="whitespace-pre-line">{run.docstring}</p>}
      <p className="flex flex-wrap gap-x-4 empty:hidden">
        {faults.slice(0, LISTED).map((attempt) => (
          <a key={attempt.position} href={`#${attemptAnchor(attempt)}`} className="py-0.5 underline underline-offset-2">
            {describeFault(attempt)}
          </a>
        ))}
        {faults.length > LISTED && <span className="py-0.5">and {countOf(faults.length - LISTED, "more phase")}</span>}
      </p>
    </Notice>
  );
}

function describeFault({ name, measurements }: Attempt): string {
  const failed = (measurements ?? []).filter((one) => one.outcome === "FAIL").map((one) => one.label ?? one.name);
  if (failed.length === 0) return name;
  return `${name}: ${failed.length > 3 ? countOf(failed.length, "measurement") : failed.join(", ")}`;
}
