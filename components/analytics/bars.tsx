import { clsx } from "clsx";
import type { Failure } from "../../core/api/analytics-figures.ts";
import { countOf, formatCount, formatPercent } from "../../core/display/format-number.ts";
import { Link, PlainLink } from "../ui/link.tsx";
import { pageLink, runsLink, type View } from "./links.ts";

const MOST_BARS = 8;

interface BarProps {
  /** Of the longest bar. */
  share: number;
  href: string;
  label: string;
  tone?: "fail";
}

/** A bar that leads to its runs. */
export function Bar({ share, href, label, tone }: BarProps) {
  return (
    <PlainLink href={href} aria-label={label} title={label} className="group flex h-6 min-w-16 items-center rounded-xs">
      <span
        className={clsx(
          "h-2.5 min-w-0.5 rounded-xs opacity-80 group-hover:opacity-100",
          tone ? "bg-fail" : "bg-series-1",
        )}
        style={{ width: `${(share * 100 || 0).toFixed(1)}%` }}
      />
    </PlainLink>
  );
}

function failureLinks(view: View, { procedure_id, phase_name, measurement_name }: Failure) {
  const own = { ...view, procedureId: procedure_id };
  if (measurement_name === null) {
    return {
      page: pageLink(own, "compare", { phase_name }),
      runs: runsLink(own, { counted: "all", failed_phase: phase_name }),
    };
  }
  return {
    page: pageLink(own, "measurement", { phase_name, measurement_name }),
    runs: runsLink(own, { counted: "all", failed_measurement: measurement_name, in_phase: phase_name }),
  };
}

/** The commonest first, each with the share of all failures that it and those above it make up. */
export function Pareto({ label, view, failures }: { label: string; view: View; failures: Failure[] }) {
  if (failures.length === 0) return <p className="py-8 text-center text-muted">None failed.</p>;
  const runsIn = (some: Failure[]) => some.reduce((sum, { runs }) => sum + runs, 0);
  const rest = failures.slice(MOST_BARS);
  return (
    <>
      <ol aria-label={label} className="flex flex-col gap-1.5">
        {failures.slice(0, MOST_BARS).map((failure, at) => {
          const links = failureLinks(view, failure);
          return (
            <li
              key={links.page}
              className="grid grid-cols-[minmax(0,5fr)_minmax(0,4fr)_2.75rem_2.75rem] items-center gap-x-2"
            >
              <div className="min-w-0 leading-4">
                <Link href={links.page} title={failure.label} className="block truncate py-0.5">
                  {failure.label}
                </Link>
                {failure.measurement_name !== null && (
                  <div className="truncate text-muted text-xs">{failure.phase_name}</div>
                )}
              </div>
              <Bar
                share={failure.runs / (failures[0]?.runs ?? 1)}
                href={links.runs}
                label={`${countOf(failure.runs, "run")} failed ${failure.label}`}
                tone="fail"
              />
              <span className="text-right font-medium tabular-nums">{formatCount(failure.runs)}</span>
              <span className="text-right text-muted text-xs tabular-nums">
                {formatPercent(runsIn(failures.slice(0, at + 1)) / runsIn(failures))}
              </span>
            </li>
          );
        })}
      </ol>
      {rest.length > 0 && (
        <p className="mt-2 text-muted text-xs">
          And {formatCount(rest.length)} more, with {countOf(runsIn(rest), "failure")} between them.
        </p>
      )}
    </>
  );
}
