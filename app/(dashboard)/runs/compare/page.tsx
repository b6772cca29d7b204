import { ArrowLeftRight } from "lucide-react";
import { type PageInput, read } from "@/app/read.ts";
import { POINTS_IN_PAGE, pageAttempts } from "@/components/runs/long-series.ts";
import { RunComparison } from "@/components/runs/run-comparison.tsx";
import { RunFacts, type StoredRun } from "@/components/runs/run-facts.tsx";
import { RunFlags } from "@/components/runs/run-flags.tsx";
import { RunTimeline } from "@/components/runs/run-timeline.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Link } from "@/components/ui/link.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { OutcomeBadge } from "@/components/ui/outcome-badge.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { Candidates } from "./candidates.tsx";

export const metadata = { title: "Compare runs" };

async function readSide(label: string, id: unknown) {
  const run = await read("runs.get_record", { id: String(id), max_points: POINTS_IN_PAGE });
  return { label, run, attempts: pageAttempts(run) };
}

export default async function ComparePage({ searchParams }: PageInput) {
  const query = await searchParams;
  const [a, b] = await Promise.all([readSide("A", query.a), query.b ? readSide("B", query.b) : undefined]);
  const parents = [
    { label: "Runs", href: paths.runs() },
    { label: a.run.unit.serial_number, href: paths.run(a.run.id) },
  ];
  if (!b) {
    return (
      <Page
        title="Compare runs"
        description={`Choose a run to set beside this one of ${a.run.unit.serial_number}.`}
        parents={parents}
      >
        <Candidates run={a.run} searchParams={searchParams} />
      </Page>
    );
  }
  const actions = (
    <>
      <ButtonLink href={paths.compare(b.run.id, a.run.id)}>
        <ArrowLeftRight /> Swap
      </ButtonLink>
      <ButtonLink href={paths.compare(a.run.id)}>Choose another</ButtonLink>
    </>
  );
  return (
    <Page title="Compare runs" parents={parents} actions={actions}>
      {a.run.procedure.id !== b.run.procedure.id && (
        <Notice tone="warn" title="These are runs of different procedures, so few of their phases may match." />
      )}
      <div className="grid gap-4 md:grid-cols-2">
        {[a, b].map(({ label, run }) => (
          <Summary key={label} label={label} run={run} />
        ))}
      </div>
      <RunComparison
        key={a.run.id + b.run.id}
        a={{ id: a.run.id, attempts: a.attempts }}
        b={{ id: b.run.id, attempts: b.attempts }}
      />
      <div className="grid items-start gap-4 xl:grid-cols-2">
        {[a, b].map(({ label, run, attempts }) => (
          <Card key={label} title={`Timeline of run ${label}`} flush>
            <RunTimeline
              attempts={attempts}
              duration={run.duration_ms}
              axis={Math.max(a.run.duration_ms, b.run.duration_ms)}
            />
          </Card>
        ))}
      </div>
    </Page>
  );
}

function Summary({ label, run }: { label: string; run: StoredRun }) {
  const title = (
    <Link href={paths.run(run.id)}>
      Run {label}: {run.unit.serial_number}
    </Link>
  );
  return (
    <Card
      title={title}
      actions={
        <>
          <RunFlags run={run} />
          <OutcomeBadge outcome={run.outcome} />
        </>
      }
    >
      <RunFacts run={run} stacked={false} />
    </Card>
  );
}
