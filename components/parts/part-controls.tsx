"use client";

import { Pencil, Plus, Trash2 } from "lucide-react";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";

export function NewPart() {
  return (
    <Allowed to="parts.create">
      <FormDialog
        trigger={
          <Button variant="primary">
            <Plus /> New part
          </Button>
        }
        title="New part"
        submitLabel="Create part"
        defaults={{ number: "", name: "", revision_number: "A" }}
        submit={(values) => api.parts.create({ ...values, name: values.name.trim() || undefined })}
        goTo={(_, values) => paths.part(values.number.trim())}
      >
        <TextField name="number" label="Part number" required />
        <TextField name="name" label="Name" />
        <TextField name="revision_number" label="First revision" required />
      </FormDialog>
    </Allowed>
  );
}

export function PartControls({ number, name }: { number: string; name: string }) {
  return (
    <>
      <Allowed to="parts.update">
        <FormDialog
          trigger={
            <Button>
              <Pencil /> Edit
            </Button>
          }
          title={`Edit ${number}`}
          submitLabel="Save"
          defaults={{ new_number: number, name }}
          submit={(values) => api.parts.update({ number, ...values })}
          done="Part saved"
          goTo={(part) => paths.part(part.number)}
        >
          <TextField
            name="new_number"
            label="Part number"
            required
            hint="A station that still sends the old number makes a new part."
          />
          <TextField name="name" label="Name" required />
        </FormDialog>
      </Allowed>
      <Allowed to="parts.delete">
        <ConfirmDialog
          trigger={
            <Button>
              <Trash2 /> Delete
            </Button>
          }
          title={`Delete ${number}?`}
          description="Its revisions, units and runs go with it, for good."
          typeToConfirm={number}
          confirmLabel="Delete part"
          action={() => api.parts.delete({ number })}
          done="Part deleted"
          goTo={() => "/parts"}
        />
      </Allowed>
    </>
  );
}
