import { callOperation } from "@/app/read.ts";
import { ChangedUnits, NotTried, TrialTiles } from "@/components/analytics/trial-outcome.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { MOST_LIMITS_TRIED } from "@/core/api/analytics-trials.ts";
import type { LimitChange } from "@/core/deployments/difference.ts";
import { isJiglineError } from "@/core/errors/error.ts";
import { USUAL_DAYS } from "./analysis.tsx";

const UNITS_LISTED = 10;

const partOf = ({ axis, aggregation }: LimitChange) => [axis, aggregation].filter(Boolean).join(" ");

function trialOf({ phase_name, key, before, after }: LimitChange) {
  return { phase_name, measurement_name: key, validators: after?.validators ?? [], units: (after ?? before)?.unit };
}

async function resultOf(procedure_id: string, changes: LimitChange[]) {
  if (changes.length === 0) return undefined;
  const input = { procedure_id, days: USUAL_DAYS, limit: UNITS_LISTED, limits: changes.map(trialOf) };
  try {
    return await callOperation("analytics.try_limits", input);
  } catch (error) {
    // Too much to judge again must not stand in the way of promoting.
    if (isJiglineError(error, "too_large") || isJiglineError(error, "invalid_argument")) return error.message;
    throw error;
  }
}

/** What the limits that a deployment changes would have made of the last 30 days' units. */
export async function LimitTrial({ procedureId, changes }: { procedureId: string; changes: LimitChange[] }) {
  if (changes.length === 0) return null;
  const tried = changes.filter((change) => !partOf(change)).slice(0, MOST_LIMITS_TRIED);
  const result = await resultOf(procedureId, tried);
  if (typeof result === "string")
    return (
      <Notice tone="warn" title="The limits could not be tried on past units">
        {result}
      </Notice>
    );
  if (result?.units === 0) return <Notice>There are no past units to try these limits on.</Notice>;
  const passedOver = changes
    .filter((change) => !tried.includes(change))
    .map((change) => ({
      phase_name: change.phase_name,
      measurement_name: `${change.key} ${partOf(change)}`.trim(),
      reason: partOf(change)
        ? "Only single values are judged again, not series."
        : `Only ${MOST_LIMITS_TRIED} limits are tried.`,
    }));
  return (
    <section aria-label="These limits on past units" className="flex flex-col gap-3">
      <div>
        <h2 className="font-semibold">These limits on past units</h2>
        <p className="text-muted text-xs">
          First runs of the last {USUAL_DAYS} days of production, judged again. Changes to code are not taken into
          account.
        </p>
      </div>
      {result && <TrialTiles result={result} />}
      <NotTried limits={[...(result?.not_tried ?? []), ...passedOver]} />
      {result && <ChangedUnits result={result} />}
    </section>
  );
}
