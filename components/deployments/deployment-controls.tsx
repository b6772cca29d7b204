"use client";

import { ArrowUpCircle, Pin, RotateCw, Trash2, Undo2 } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { DeploymentSummary } from "../../core/api/deployments.ts";
import { shortId } from "../../core/deployments/wording.ts";
import { api } from "../ui/api.ts";
import { Button, ButtonLink, IconButton } from "../ui/button.tsx";
import type { Option } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { useAction } from "../ui/use-action.ts";
import { Allowed } from "../ui/viewer.tsx";
import { chosenIds, StationChoice } from "./station-choice.tsx";

type Deployment = Pick<DeploymentSummary, "id" | "status" | "environment" | "is_production" | "procedure" | "stations">;

interface Props {
  deployment: Deployment;
  /** All of the site's. */
  stations: Option[];
  /** In a table's row there is room for icons only. */
  compact?: boolean;
}

function button(label: string, icon: ReactNode, compact = false, onClick?: () => void): ReactElement {
  return compact ? (
    <IconButton label={label} onClick={onClick}>
      {icon}
    </IconButton>
  ) : (
    <Button onClick={onClick}>
      {icon} {label}
    </Button>
  );
}

function PinToStations({ deployment: { id: deployment_id, stations: pinned }, stations, compact }: Props) {
  async function pin({ station_ids }: { station_ids: string[] }): Promise<void> {
    for (const id of chosenIds(station_ids)) await api.deployments.pin({ id, deployment_id });
  }
  return (
    <FormDialog
      trigger={button("Pin to stations", <Pin />, compact)}
      title={`Pin ${shortId(deployment_id)}`}
      description="Each station swaps between units, and stays on it until the next production rollout."
      submitLabel="Pin"
      defaults={{ station_ids: [] as string[] }}
      submit={pin}
      done="Deployment pinned"
    >
      <StationChoice
        label="Stations"
        stations={stations.filter(({ value }) => !pinned.some(({ id }) => id === value))}
      />
    </FormDialog>
  );
}

function RollBack({ deployment: { id, procedure }, compact }: Props) {
  return (
    <ConfirmDialog
      trigger={button("Roll back to this", <Undo2 />, compact)}
      title={`Roll back to ${shortId(id)}?`}
      description="Every linked station returns to it between units. Auto-push is turned off, so that the next push does not undo this."
      confirmLabel="Roll back"
      action={() => api.deployments.rollback({ id: procedure.id, deployment_id: id })}
      done="Rolled back"
    />
  );
}

function Promote({ deployment: { id }, compact }: Props) {
  const look = compact
    ? ({ variant: "ghost", size: "icon", title: "Promote" } as const)
    : { variant: "primary" as const };
  return (
    <ButtonLink href={paths.promotion(id)} aria-label="Promote" {...look}>
      <ArrowUpCircle /> {!compact && "Promote"}
    </ButtonLink>
  );
}

function BuildAgain({ deployment: { id }, compact }: Props) {
  const { run } = useAction();
  return button("Build again", <RotateCw />, compact, () => run(() => api.deployments.rebuild({ id }), "Build queued"));
}

function Delete({ deployment: { id, procedure } }: Props) {
  return (
    <ConfirmDialog
      trigger={button("Delete", <Trash2 />)}
      title={`Delete ${shortId(id)}?`}
      description="Its artifact and log go for good. Its runs stay."
      confirmLabel="Delete deployment"
      action={() => api.deployments.delete({ id })}
      done="Deployment deleted"
      goTo={() => paths.deployments(procedure.id)}
    />
  );
}

export function DeploymentActions(props: Props) {
  const { status, environment, is_production, stations } = props.deployment;
  const isSpare = status === "ready" && !is_production;
  return (
    <Allowed to="deployments.pin">
      {status === "failed" && <BuildAgain {...props} />}
      {stations.length === 0 && !props.compact && <Delete {...props} />}
      {isSpare && environment === "production" && <RollBack {...props} />}
      {isSpare && <Promote {...props} />}
      {status === "ready" && <PinToStations {...props} />}
    </Allowed>
  );
}

export function RowActions(props: Props) {
  return (
    <span className="flex justify-end">
      <DeploymentActions {...props} compact />
    </span>
  );
}
