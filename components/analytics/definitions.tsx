import { ChevronRight } from "lucide-react";

const NAMES: Record<string, string> = {
  n: "n",
  lcl: "Lower control limit",
  ucl: "Upper control limit",
  cycle_time_ms: "Cycle time",
  sigma_within: "Within sigma",
  sigma_overall: "Overall sigma",
  control: "Control limits",
  findings: "What stands out",
};

function nameOf(figure: string): string {
  const words = figure.replace("first_pass", "first-pass").replaceAll("_", " ");
  return NAMES[figure] ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** The definitions that came with a page's figures. */
export function Definitions({ of }: { of: Record<string, string> }) {
  return (
    <details className="group text-xs">
      <summary className="flex w-fit items-center gap-1 rounded-xs py-1 text-muted hover:text-ink">
        <ChevronRight className="size-3.5 group-open:rotate-90" /> How these figures are defined
      </summary>
      <dl className="mt-2 grid gap-x-8 gap-y-3 rounded-lg border bg-surface p-4 md:grid-cols-2">
        {Object.entries(of).map(([figure, definition]) => (
          <div key={figure}>
            <dt className="font-medium">{nameOf(figure)}</dt>
            <dd className="text-muted">{definition}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
