"use client";

import { shortId } from "../../core/deployments/wording.ts";
import { countOf } from "../../core/display/format-number.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import type { Option } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";
import { chosenIds, StationChoice } from "./station-choice.tsx";

/** `stations` are those that are linked to the procedure. */
export function PromoteActions({ id, stations }: { id: string; stations: Option[] }) {
  return (
    <Allowed to="deployments.promote">
      <FormDialog
        trigger={<Button>Stage on some stations</Button>}
        title={`Stage ${shortId(id)}`}
        description="These stations get it first. You then compare them with the rest, and advance or abort. Auto-push is held meanwhile."
        submitLabel="Start rollout"
        defaults={{ station_ids: [] as string[] }}
        submit={({ station_ids }) => api.rollouts.create({ deployment_id: id, station_ids: chosenIds(station_ids) })}
        goTo={(rollout) => paths.rollout(rollout.id)}
      >
        <StationChoice label="First stations" stations={stations} />
      </FormDialog>
      <ConfirmDialog
        trigger={<Button variant="primary">Promote to all stations</Button>}
        title={`Promote ${shortId(id)}?`}
        description={`It becomes production, and goes to ${countOf(stations.length, "station")} between units.`}
        confirmLabel="Promote"
        danger={false}
        action={() => api.deployments.promote({ id })}
        done="Promoted"
        goTo={(promoted) => paths.deployment(promoted.id)}
      />
    </Allowed>
  );
}

export function RolloutActions({ id, remaining }: { id: string; remaining: number }) {
  return (
    <Allowed to="rollouts.advance">
      <ConfirmDialog
        trigger={<Button>Abort</Button>}
        title="Abort the rollout?"
        description="The first stations return to what they had, between units."
        confirmLabel="Abort rollout"
        action={() => api.rollouts.abort({ id })}
        done="Rollout aborted"
      />
      <ConfirmDialog
        trigger={<Button variant="primary">Advance to all stations</Button>}
        title="Advance the rollout?"
        description={`The deployment becomes production, and goes to ${countOf(remaining, "more station")}.`}
        confirmLabel="Advance"
        danger={false}
        action={() => api.rollouts.advance({ id })}
        done="Rollout advanced"
      />
    </Allowed>
  );
}
