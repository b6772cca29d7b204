import { read, readViewer } from "@/app/read.ts";
import { NoRuns } from "@/components/runs/no-runs.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { paths } from "@/components/ui/paths.ts";
import { StatTile, StatTiles } from "@/components/ui/stat-tile.tsx";
import { formatCount } from "@/core/display/format-number.ts";
import { startOfDay } from "@/core/display/zoned-time.ts";
import type { RunOutcome } from "@/core/run/outcomes.ts";

const TILES: { label: string; outcomes?: RunOutcome[] }[] = [
  { label: "Runs today" },
  { label: "Passed", outcomes: ["PASS"] },
  { label: "Failed or timed out", outcomes: ["FAIL", "TIMEOUT"] },
  { label: "Errors and aborts", outcomes: ["ERROR", "ABORTED"] },
];

/** Today's runs by outcome, and the latest runs: of the site, or of one procedure. */
export async function RunActivity({ procedureId }: { procedureId?: string }) {
  const { timeZone } = await readViewer();
  const scope = { procedure_ids: procedureId ? [procedureId] : undefined };
  const today = { ...scope, started_after: startOfDay(new Date(), timeZone).toISOString() };
  const [latest, ...counts] = await Promise.all([
    read("runs.list", { ...scope, limit: 12 }),
    ...TILES.map(({ outcomes }) => read("runs.list", { ...today, outcomes, limit: 1, include_total: true })),
  ]);
  const all = (
    <ButtonLink size="small" href={paths.runs(scope)}>
      All runs
    </ButtonLink>
  );
  return (
    <>
      <StatTiles>
        {TILES.map(({ label, outcomes }, index) => (
          <StatTile
            key={label}
            label={label}
            value={formatCount(counts[index]?.meta.total ?? 0)}
            href={paths.runs({ ...today, outcomes })}
          />
        ))}
      </StatTiles>
      <Card title="Latest runs" actions={all} flush>
        <RunTable runs={latest.data} without={procedureId ? ["procedure"] : []} empty={<NoRuns />} />
      </Card>
    </>
  );
}
