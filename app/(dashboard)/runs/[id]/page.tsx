import { Columns2, Printer } from "lucide-react";
import { cache } from "react";
import { type PageInput, read } from "@/app/read.ts";
import { AttachmentList } from "@/components/records/attachment-list.tsx";
import { KeyValues, MetadataCard } from "@/components/records/metadata-card.tsx";
import { POINTS_IN_PAGE, pageAttempts } from "@/components/runs/long-series.ts";
import { DeleteRun } from "@/components/runs/run-controls.tsx";
import { RunFacts, type StoredRun } from "@/components/runs/run-facts.tsx";
import { RunFindings } from "@/components/runs/run-findings.tsx";
import { RunFlags } from "@/components/runs/run-flags.tsx";
import { RunLogs } from "@/components/runs/run-logs.tsx";
import { RunPhases } from "@/components/runs/run-phases.tsx";
import { RunTimeline } from "@/components/runs/run-timeline.tsx";
import { api } from "@/components/ui/api.ts";
import { ButtonLink, buttonClass } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Columns } from "@/components/ui/columns.tsx";
import { OutcomeBadge } from "@/components/ui/outcome-badge.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";

const readRun = cache((id: string) => read("runs.get_record", { id, max_points: POINTS_IN_PAGE }));

export async function generateMetadata({ params }: PageInput<"id">) {
  const run = await readRun((await params).id);
  return { title: `${run.unit.serial_number} ${run.outcome}` };
}

export default async function RunPage({ params }: PageInput<"id">) {
  const run = await readRun((await params).id);
  const { id, record, unit, procedure } = run;
  const attempts = pageAttempts(run);
  return (
    <Page
      title={unit.serial_number}
      parents={[
        { label: "Runs", href: paths.runs() },
        { label: procedure.name, href: paths.procedure(procedure.id) },
      ]}
      badges={
        <>
          <OutcomeBadge outcome={run.outcome} />
          <RunFlags run={run} />
        </>
      }
      actions={
        <>
          <ButtonLink href={paths.compare(id)}>
            <Columns2 /> Compare
          </ButtonLink>
          <a href={api.urlOf("runs.report", { id })} target="_blank" rel="noreferrer" className={buttonClass()}>
            <Printer /> Report
          </a>
          <DeleteRun id={id} serial={unit.serial_number} />
        </>
      }
    >
      <RunFindings run={run} attempts={attempts} />
      <Columns side={<Details run={run} />}>
        <RunPhases runId={id} attempts={attempts} />
        {attempts.length > 0 && (
          <Card id="timeline" title="Timeline" flush>
            <RunTimeline attempts={attempts} duration={run.duration_ms} />
          </Card>
        )}
        {record.logs && record.logs.length > 0 && <RunLogs logs={record.logs} startedAt={run.started_at} />}
      </Columns>
    </Page>
  );
}

function Details({ run }: { run: StoredRun }) {
  const { attachments = [], parameters = {}, metadata } = run.record;
  return (
    <>
      <Card title="Details">
        <RunFacts run={run} />
      </Card>
      {run.attachments.length + attachments.length > 0 && (
        <Card title="Attachments" flush>
          <AttachmentList stored={run.attachments} named={attachments} />
        </Card>
      )}
      {Object.keys(parameters).length > 0 && (
        <Card title="Parameters">
          <KeyValues values={parameters} />
        </Card>
      )}
      <MetadataCard of={{ run: run.id }} metadata={run.metadata ?? metadata ?? {}} />
    </>
  );
}
