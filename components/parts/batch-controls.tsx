"use client";

import { DeleteByName } from "../records/delete-by-name.tsx";
import { api } from "../ui/api.ts";
import { AddButton, EditButton } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";

export function NewBatch() {
  return (
    <Allowed to="batches.create">
      <FormDialog
        trigger={<AddButton>New batch</AddButton>}
        title="New batch"
        submitLabel="Create batch"
        defaults={{ number: "" }}
        submit={(values) => api.batches.create(values)}
        goTo={(_, values) => paths.batch(values.number.trim())}
      >
        <TextField name="number" label="Batch number" required />
      </FormDialog>
    </Allowed>
  );
}

export function BatchControls({ number }: { number: string }) {
  return (
    <>
      <Allowed to="batches.update">
        <FormDialog
          trigger={<EditButton>Rename</EditButton>}
          title={`Rename ${number}`}
          submitLabel="Save"
          defaults={{ new_number: number }}
          submit={(values) => api.batches.update({ number, ...values })}
          done="Batch renamed"
          goTo={(_, values) => paths.batch(values.new_number.trim())}
        >
          <TextField name="new_number" label="Batch number" required />
        </FormDialog>
      </Allowed>
      <DeleteByName
        needs="batches.delete"
        kind="batch"
        name={number}
        description="Its units and runs stay, but no longer say which batch they came from."
        action={() => api.batches.delete({ number })}
        list="/batches"
      />
    </>
  );
}
