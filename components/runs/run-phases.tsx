"use client";

import { clsx } from "clsx";
import { ChevronRight } from "lucide-react";
import { useState } from "react";
import { formatDuration } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { Segmented } from "../ui/segmented.tsx";
import { AttemptDetails } from "./attempt-details.tsx";
import { type Attempt, attemptAnchor, needsAttention } from "./attempts.ts";
import { MeasurementResult } from "./measurement-result.tsx";

/** In a run with more measurements than this, the phases that passed start closed. */
const OPEN_MEASUREMENTS = 300;

const VIEWS = [
  { value: "all", label: "All" },
  { value: "problems", label: "Problems" },
] as const;

export function RunPhases({ runId, attempts }: { runId: string; attempts: Attempt[] }) {
  const [view, setView] = useState<"all" | "problems">("all");
  const crowded = attempts.reduce((sum, attempt) => sum + (attempt.measurements?.length ?? 0), 0) > OPEN_MEASUREMENTS;
  const shown = view === "all" ? attempts : attempts.filter(needsAttention);
  const switcher = attempts.some(needsAttention) && (
    <Segmented label="Phases shown" value={view} options={VIEWS} onChange={setView} />
  );
  return (
    <Card title="Phases" actions={switcher} flush>
      {attempts.length === 0 && (
        <EmptyState title="This run has no phases">Its record holds only an outcome.</EmptyState>
      )}
      <div className="@container divide-y">
        {shown.map((attempt) => (
          <AttemptResult
            key={attempt.position}
            runId={runId}
            attempt={attempt}
            startsOpen={!attempt.replaced && (!crowded || needsAttention(attempt))}
            problemsOnly={view === "problems"}
          />
        ))}
      </div>
    </Card>
  );
}

interface AttemptResultProps {
  runId: string;
  attempt: Attempt;
  startsOpen: boolean;
  problemsOnly: boolean;
}

function AttemptResult({ runId, attempt, startsOpen, problemsOnly }: AttemptResultProps) {
  const [open, setOpen] = useState(startsOpen);
  const measurements = [...(attempt.measurements ?? []).entries()].filter(
    ([, measurement]) => !problemsOnly || measurement.outcome === "FAIL" || measurement.marginal,
  );
  return (
    <details
      id={attemptAnchor(attempt)}
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
      className="group"
    >
      <AttemptHeading attempt={attempt} />
      {open && (
        <div className="px-4 @xl:pl-9">
          <AttemptDetails attempt={attempt} />
          <ul className="divide-y divide-line/60">
            {measurements.map(([index, measurement]) => (
              <MeasurementResult key={index} source={{ runId, phase: attempt.position, index, measurement }} />
            ))}
          </ul>
        </div>
      )}
    </details>
  );
}

function AttemptHeading({ attempt }: { attempt: Attempt }) {
  const { name, groups, stage, shared, number, tries, replaced, ending, duration, shownOutcome } = attempt;
  const { measurements, steps, answers, error, docstring, requirements } = attempt;
  const hasMore = Boolean(
    measurements?.length || steps?.length || answers || error || docstring || requirements?.length,
  );
  return (
    <summary className="flex min-h-9 list-none items-center gap-1.5 bg-canvas px-4 py-1 -outline-offset-2 hover:bg-subtle">
      <ChevronRight className={clsx("size-3.5 shrink-0 text-muted group-open:rotate-90", !hasMore && "invisible")} />
      <span className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2">
        <span className={clsx("wrap-anywhere font-medium", replaced && "text-muted")}>
          {groups?.length ? <span className="text-muted">{groups.join(" / ")} / </span> : null}
          {name}
        </span>
        {stage && stage !== "main" && <Badge>{stage}</Badge>}
        {shared && <Badge>shared</Badge>}
        {tries > 1 && (
          <Badge>
            attempt {number} of {tries}
            {replaced && ", replaced"}
          </Badge>
        )}
      </span>
      <span className="shrink-0 pr-1 text-muted text-xs tabular-nums">
        {ending === "not_run" ? "not run" : formatDuration(duration)}
      </span>
      <span className="min-w-17 shrink-0 text-right">
        <OutcomeBadge outcome={shownOutcome} />
      </span>
    </summary>
  );
}
