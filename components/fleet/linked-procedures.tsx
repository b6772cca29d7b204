"use client";

import { Link2, Workflow } from "lucide-react";
import type { LinkedProcedure, StationDetail } from "../../core/api/stations.ts";
import { formatCount } from "../../core/display/format-number.ts";
import { DeploymentLink } from "../deployments/deployment-marks.tsx";
import { api } from "../ui/api.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { SelectField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Link } from "../ui/link.tsx";
import { ProcedureLink } from "../ui/name-links.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { useViewer } from "../ui/viewer.tsx";

type Named = { id: string; name: string };

function Pinned({ deployment }: LinkedProcedure) {
  if (!deployment) return <span className="text-muted">None pinned</span>;
  const { id, commit, environment } = deployment;
  return (
    <>
      <DeploymentLink id={id} label={commit?.sha} />{" "}
      {environment !== "production" && <Badge tone="warn">{environment}</Badge>}{" "}
      <span className="text-muted">{commit?.message.split("\n")[0]}</span>
    </>
  );
}

function OnStation({ station, procedure }: { station: StationDetail; procedure: LinkedProcedure }) {
  const { deployment, active_deployment_id: active, release_error } = procedure;
  if (active === deployment?.id) return <Badge tone="accent">Active</Badge>;
  const pending = station.report?.releases.find(({ procedure_id }) => procedure_id === procedure.id)?.pending;
  const waiting = pending?.state === "staged" ? "Waiting for the unit" : "Preparing";
  return (
    <>
      {release_error ? (
        <Badge tone="fail">Failed</Badge>
      ) : (
        <Badge>{station.online ? waiting : "Waiting for the station"}</Badge>
      )}{" "}
      {active && (
        <span className="text-muted">
          still on <DeploymentLink id={active} />
        </span>
      )}
      {release_error && <p className="mt-1 text-fail">{release_error}</p>}
    </>
  );
}

function LinkProcedure({ id, choices }: { id: string; choices: Named[] }) {
  return (
    <FormDialog
      trigger={
        <Button size="small">
          <Link2 /> Link a procedure
        </Button>
      }
      title="Link a procedure"
      description="The station may then be given its deployments, and upload its runs."
      submitLabel="Link"
      defaults={{ procedure_id: choices[0]?.id ?? "" }}
      submit={(values) => api.stations.link({ id, ...values })}
      done="Procedure linked"
    >
      <SelectField
        name="procedure_id"
        label="Procedure"
        options={choices.map((each) => ({ value: each.id, label: each.name }))}
      />
    </FormDialog>
  );
}

function Unlink({ id, procedure }: { id: string; procedure: Named }) {
  return (
    <ConfirmDialog
      trigger={<Button size="small">Unlink</Button>}
      title={`Unlink ${procedure.name}?`}
      description="The station stops taking units for it. Its runs that are not uploaded yet are parked until it is linked again."
      confirmLabel="Unlink"
      action={() => api.stations.unlink({ id, procedure_id: procedure.id })}
      done="Procedure unlinked"
    />
  );
}

/** `procedures` are all of the site's. */
export function LinkedProcedures({ station, procedures }: { station: StationDetail; procedures: Named[] }) {
  const mayLink = useViewer().allowed.includes("stations.link");
  const choices = procedures.filter(({ id }) => !station.procedures.some((linked) => linked.id === id));
  const runsOf = (id: string) => paths.runs({ created_by_station_ids: station.id, procedure_ids: id });
  const columns: (Column<LinkedProcedure> | false)[] = [
    { header: "Procedure", className: "font-medium", wrap: true, cell: (row) => <ProcedureLink procedure={row} /> },
    { header: "Deployment", wrap: true, cell: (row) => <Pinned {...row} /> },
    {
      header: "On the station",
      wrap: true,
      cell: (row) => row.deployment && <OnStation station={station} procedure={row} />,
    },
    { header: "Runs", align: "right", cell: (row) => <Link href={runsOf(row.id)}>{formatCount(row.runs_count)}</Link> },
    mayLink && {
      header: "Unlink",
      hideHeader: true,
      align: "right",
      cell: (row) => <Unlink id={station.id} procedure={row} />,
    },
  ];
  const empty = (
    <EmptyState icon={Workflow} title="No procedure is linked">
      A station uploads runs only for the procedures that are linked to it.
    </EmptyState>
  );
  return (
    <Card
      title="Procedures"
      flush
      actions={mayLink && choices.length > 0 && <LinkProcedure id={station.id} choices={choices} />}
    >
      <Table
        label="Linked procedures"
        columns={columns}
        rows={station.procedures}
        rowKey={(row) => row.id}
        empty={empty}
      />
    </Card>
  );
}
