"use client";

import { DAY_MS } from "../../core/time-units.ts";
import { api } from "../ui/api.ts";
import { AddButton, Button } from "../ui/button.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";

const LIFETIMES = [
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
  { value: "", label: "Never" },
];

function create({ name, days }: { name: string; days: string }) {
  return api.keys.create({
    name,
    expires_at: days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : null,
  });
}

export function NewKey() {
  return (
    <FormDialog
      trigger={<AddButton size="small">New key</AddButton>}
      title="New API key"
      description="It acts as you, with your role."
      submitLabel="Create key"
      defaults={{ name: "", days: "90" }}
      submit={create}
      reveal={({ key }) => (
        <>
          <p className="text-muted">Copy it now. Only its hash is stored, so it cannot be shown again.</p>
          <CopyField label="API key" value={key} />
        </>
      )}
    >
      <TextField name="name" label="Name" placeholder="What will use it" required />
      <SelectField name="days" label="Expires" options={LIFETIMES} />
    </FormDialog>
  );
}

export function RevokeKey({ id, name }: { id: string; name: string }) {
  return (
    <ConfirmDialog
      trigger={<Button size="small">Revoke</Button>}
      title={`Revoke ${name}?`}
      description="Whatever uses it is refused from now on, and its connections are dropped."
      confirmLabel="Revoke key"
      action={() => api.keys.revoke({ id })}
      done="Key revoked"
    />
  );
}
