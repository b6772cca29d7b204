"use client";

import { Ban, KeySquare, Trash2 } from "lucide-react";
import type { StationDetail } from "../../core/api/stations.ts";
import { api } from "../ui/api.ts";
import { Button, EditButton } from "../ui/button.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

type Station = Pick<StationDetail, "id" | "name">;

export function RenameStation({ id, name }: Station) {
  return (
    <Allowed to="stations.update">
      <FormDialog
        trigger={<EditButton>Rename</EditButton>}
        title={`Rename ${name}`}
        submitLabel="Save"
        defaults={{ name }}
        submit={(values) => api.stations.update({ id, ...values })}
        done="Station renamed"
      >
        <TextField name="name" label="Name" required />
      </FormDialog>
    </Allowed>
  );
}

export function NewStationKey({ id, name }: Station) {
  return (
    <FormDialog
      trigger={
        <Button size="small">
          <KeySquare /> New API key
        </Button>
      }
      title={`New API key for ${name}`}
      description="It acts as this station, on its linked procedures: for a PLC that starts units, or a script that uploads runs."
      submitLabel="Create key"
      defaults={{ name: "" }}
      submit={(values) => api.stations.create_key({ id, ...values })}
      reveal={({ key }) => (
        <>
          <p className="text-muted">Copy it now: it is shown only once.</p>
          <CopyField label="API key" value={key} />
        </>
      )}
    >
      <TextField name="name" label="Name" placeholder="PLC" required />
    </FormDialog>
  );
}

export function RevokeStation({ id, name }: Station) {
  return (
    <ConfirmDialog
      trigger={
        <Button size="small">
          <Ban /> Revoke
        </Button>
      }
      title={`Revoke ${name}?`}
      description="Its agent and all its keys are refused from now on. Runs that it has not uploaded stay on its disk, and are sent if it is enrolled again."
      confirmLabel="Revoke station"
      action={() => api.stations.revoke({ id })}
      done="Station revoked"
    />
  );
}

export function DeleteStation({ id, name }: Station) {
  return (
    <Allowed to="stations.remove">
      <ConfirmDialog
        trigger={
          <Button size="small">
            <Trash2 /> Delete
          </Button>
        }
        title={`Delete ${name}?`}
        description="Its keys are revoked and its procedures unlinked. Its runs stay, under its name."
        typeToConfirm={name}
        confirmLabel="Delete station"
        action={() => api.stations.remove({ id })}
        done="Station deleted"
        goTo={() => "/stations"}
      />
    </Allowed>
  );
}
