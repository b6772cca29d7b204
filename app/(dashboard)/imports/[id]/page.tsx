import { type PageInput, read } from "@/app/read.ts";
import { IMPORTER_NAMES, ImportState, ProblemTable, Warnings } from "@/components/imports/import-report.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Fact, Facts } from "@/components/ui/facts.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { Time } from "@/components/ui/time.tsx";
import { isUnderWay } from "@/core/api/import-calls.ts";
import { formatCount } from "@/core/display/format-number.ts";

export const metadata = { title: "Import" };

const RUNS_SHOWN = 50;

const firstOf = (shown: number, all: number) =>
  shown < all && `The first ${formatCount(shown)} of ${formatCount(all)}.`;

export default async function ImportPage({ params }: PageInput<"id">) {
  const report = await read("imports.get", { id: (await params).id });
  const { total, created, existing, refused, problems } = report;
  const ids = report.run_ids.slice(0, RUNS_SHOWN);
  const runs = ids.length > 0 ? (await read("runs.list", { ids, sort_order: "asc" })).data : [];
  return (
    <Page
      title={report.file_name}
      parents={[{ label: "Imports", href: paths.imports() }]}
      badges={<ImportState progress={report} />}
      actions={isUnderWay(report) && <LiveRefresh topics={["imports"]} />}
    >
      {report.error && <Notice tone="fail">{report.error}</Notice>}
      <Card>
        <Facts>
          <Fact label="Format">{IMPORTER_NAMES[report.importer]}</Fact>
          <Fact label="When">
            <Time value={report.created_at} to="minute" />
          </Fact>
          <Fact label="Runs in the file">{formatCount(total)}</Fact>
          <Fact label="Imported">{formatCount(created)}</Fact>
          <Fact label="Already there">{formatCount(existing)}</Fact>
          <Fact label="Refused">{formatCount(refused)}</Fact>
        </Facts>
      </Card>
      <Warnings warnings={report.warnings} />
      {problems.length > 0 && (
        <Card
          title="Refused"
          description={firstOf(problems.length, refused) || "Mend these, and import the file again."}
          flush
        >
          <ProblemTable problems={problems} />
        </Card>
      )}
      {runs.length > 0 && (
        <Card title="Runs" description={firstOf(ids.length, created + existing)} flush>
          <RunTable runs={runs} />
        </Card>
      )}
    </Page>
  );
}
