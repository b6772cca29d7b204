"use client";

import { api } from "../ui/api.ts";
import { AddButton, Button } from "../ui/button.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";

const KINDS = [
  { value: "badge", label: "Badge" },
  { value: "pin", label: "PIN" },
];

export function NewBadge() {
  return (
    <FormDialog
      trigger={<AddButton>New badge or PIN</AddButton>}
      title="New badge or PIN"
      description="It works at every station, also while the server is away."
      submitLabel="Add"
      defaults={{ name: "", kind: "badge" as "badge" | "pin", email: "", code: "" }}
      submit={({ email, ...values }) => api.badges.create({ ...values, email: email.trim() || null })}
      done="Operator added"
    >
      <TextField name="name" label="Operator’s name" required />
      <TextField name="email" label="Member’s email address" hint="Optional. It ties their runs to their account." />
      <SelectField name="kind" label="Signs in with" options={KINDS} />
      <TextField
        name="code"
        label="Code"
        hint="Scan the badge into this field, or type a PIN of 4 to 12 digits."
        required
      />
    </FormDialog>
  );
}

export function WithdrawBadge({ id, name }: { id: string; name: string }) {
  return (
    <ConfirmDialog
      trigger={<Button size="small">Withdraw</Button>}
      title={`Withdraw this code of ${name}?`}
      description="Stations refuse it at once. One that is offline does so when it returns."
      confirmLabel="Withdraw"
      action={() => api.badges.delete({ id })}
      done="Withdrawn"
    />
  );
}
