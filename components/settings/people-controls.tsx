"use client";

import { KeyRound, Pencil, UserPlus } from "lucide-react";
import type { UserOutput } from "../../core/api/accounts.ts";
import type { Role } from "../../core/api/rules.ts";
import { api } from "../ui/api.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { CheckboxField, SelectField, TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Time } from "../ui/time.tsx";
import { Allowed } from "../ui/viewer.tsx";

const ROLE_OPTIONS: { value: Role; label: string }[] = [
  { value: "admin", label: "Admin: everything, people included" },
  { value: "engineer", label: "Engineer: changes tests and stations" },
  { value: "viewer", label: "Viewer: reads results" },
  { value: "operator", label: "Operator: tests units" },
];

function revealLink({ url, expires_at }: { url: string; expires_at: string }) {
  return (
    <>
      <p className="text-muted">
        Pass this link on yourself: Jigline sends no email. It works once, until <Time value={expires_at} to="minute" />
        , and is not shown again.
      </p>
      <CopyField label="Link" value={url} />
    </>
  );
}

export function Invite() {
  return (
    <Allowed to="invitations.create">
      <FormDialog
        trigger={
          <Button variant="primary" size="small">
            <UserPlus /> Invite
          </Button>
        }
        title="Invite a person"
        submitLabel="Create the link"
        defaults={{ email: "", role: "viewer" as Role }}
        submit={(values) => api.invitations.create(values)}
        reveal={revealLink}
      >
        <TextField name="email" label="Email" type="email" required />
        <SelectField name="role" label="Role" options={ROLE_OPTIONS} />
      </FormDialog>
    </Allowed>
  );
}

export function WithdrawInvitation({ id, email }: { id: string; email: string }) {
  return (
    <ConfirmDialog
      trigger={<Button size="small">Withdraw</Button>}
      title={`Withdraw the invitation of ${email}?`}
      description="Its link stops working."
      confirmLabel="Withdraw"
      action={() => api.invitations.delete({ id })}
      done="Invitation withdrawn"
    />
  );
}

export function PersonControls({ person: { id, name, email, role, banned } }: { person: UserOutput }) {
  return (
    <span className="flex justify-end gap-1">
      <ConfirmDialog
        trigger={
          <IconButton label={`Reset the password of ${name}`}>
            <KeyRound />
          </IconButton>
        }
        title={`Reset the password of ${name}`}
        description="This makes a link with which they choose a new one."
        confirmLabel="Create the link"
        danger={false}
        action={() => api.users.reset_password({ id })}
        reveal={revealLink}
      />
      <FormDialog
        trigger={
          <IconButton label={`Edit ${name}`}>
            <Pencil />
          </IconButton>
        }
        title={`Edit ${name}`}
        description={email}
        submitLabel="Save"
        defaults={{ name, role, banned }}
        submit={(values) => api.users.update({ id, ...values })}
        done="Person saved"
      >
        <TextField name="name" label="Name" required />
        <SelectField name="role" label="Role" options={ROLE_OPTIONS} />
        <CheckboxField
          name="banned"
          label="Deactivated"
          hint="They cannot sign in, and their keys stop working. Records keep their name."
        />
      </FormDialog>
    </span>
  );
}
