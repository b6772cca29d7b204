import { MonitorPlay } from "lucide-react";
import { cache } from "react";
import { type PageInput, read } from "@/app/read.ts";
import { Enrol } from "@/components/fleet/enrolment.tsx";
import { LinkedProcedures } from "@/components/fleet/linked-procedures.tsx";
import { LiveUnits } from "@/components/fleet/live-units.tsx";
import { ParkedRuns } from "@/components/fleet/parked-runs.tsx";
import { DeleteStation, NewStationKey, RenameStation, RevokeStation } from "@/components/fleet/station-controls.tsx";
import { StationFacts, StationFigures } from "@/components/fleet/station-figures.tsx";
import { StateBadge } from "@/components/fleet/station-state.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Columns } from "@/components/ui/columns.tsx";
import { Link } from "@/components/ui/link.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { Allowed } from "@/components/ui/viewer.tsx";
import { LIMITS } from "@/core/api/limits.ts";
import type { StationDetail } from "@/core/api/stations.ts";

const LATEST_RUNS = 10;

const ADVICE: Partial<Record<StationDetail["state"], string>> = {
  not_enrolled: "No agent has joined as this station yet. Enrol one to begin.",
  offline: "Its agent is not connected. If it is running, it goes on testing and keeps its runs until it is back.",
  revoked: "Its agent and keys are refused. Enrol it again to bring it back.",
};

const readStation = cache((id: string) => read("stations.get", { id }));

export async function generateMetadata({ params }: PageInput<"id">) {
  return { title: (await readStation((await params).id)).name };
}

function Access({ id, name, state }: StationDetail) {
  return (
    <Allowed to="stations.revoke">
      <Card title="Access">
        <div className="flex flex-wrap gap-2">
          <NewStationKey id={id} name={name} />
          {state !== "revoked" && <RevokeStation id={id} name={name} />}
          <DeleteStation id={id} name={name} />
        </div>
      </Card>
    </Allowed>
  );
}

function Actions({ id, name, state, online }: StationDetail) {
  return (
    <>
      <LiveRefresh topics={["stations", "runs"]} />
      <RenameStation id={id} name={name} />
      <Enrol id={id} name={name} again={online || state === "offline"} />
      {online && (
        <ButtonLink variant="primary" href={paths.stationScreen(id)}>
          <MonitorPlay /> Open screen
        </ButtonLink>
      )}
    </>
  );
}

export default async function StationPage({ params }: PageInput<"id">) {
  const station = await readStation((await params).id);
  const { id, name, state, online, report } = station;
  const scope = { created_by_station_ids: [id] };
  const [runs, procedures] = await Promise.all([
    read("runs.list", { ...scope, limit: LATEST_RUNS }),
    read("procedures.list", { limit: LIMITS.pageSize }),
  ]);
  const side = (
    <>
      <StationFacts station={station} />
      <Access {...station} />
    </>
  );
  const noRuns = <p className="px-4 py-3 text-muted">It has uploaded no run yet.</p>;
  return (
    <Page
      title={name}
      badges={<StateBadge state={state} />}
      parents={[{ label: "Stations", href: "/stations" }]}
      actions={<Actions {...station} />}
    >
      {ADVICE[state] && <Notice tone={state === "offline" ? "warn" : "neutral"}>{ADVICE[state]}</Notice>}
      {online && report?.problem && (
        <Notice tone="fail" title="The station needs attention">
          {report.problem}
        </Notice>
      )}
      <StationFigures station={station} />
      <Columns side={side}>
        {!!report?.parked_count && <ParkedRuns id={id} online={online} report={report} />}
        {online && <LiveUnits units={report?.units ?? []} />}
        <LinkedProcedures
          station={station}
          procedures={procedures.data.map((each) => ({ id: each.id, name: each.name }))}
        />
      </Columns>
      <Card title="Latest runs" flush actions={<Link href={paths.runs(scope)}>All runs</Link>}>
        <RunTable runs={runs.data} label="Latest runs" without={["station"]} empty={noRuns} />
      </Card>
    </Page>
  );
}
