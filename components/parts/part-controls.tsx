"use client";

import { DeleteByName } from "../records/delete-by-name.tsx";
import { api } from "../ui/api.ts";
import { AddButton, EditButton } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";

export function NewPart() {
  return (
    <Allowed to="parts.create">
      <FormDialog
        trigger={<AddButton>New part</AddButton>}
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
          trigger={<EditButton>Edit</EditButton>}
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
      <DeleteByName
        needs="parts.delete"
        kind="part"
        name={number}
        description="Its revisions, units and runs go with it, for good."
        action={() => api.parts.delete({ number })}
        list="/parts"
      />
    </>
  );
}
