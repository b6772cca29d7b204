"use client";

import { KeyRound } from "lucide-react";
import type { OutputOf } from "../../core/api/table.ts";
import { api } from "../ui/api.ts";
import { AddButton, Button } from "../ui/button.tsx";
import { Code } from "../ui/code.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

function EnrolmentCommand({ token, server_url }: OutputOf<"stations.create_token">) {
  return (
    <>
      <p>Run this on the station’s computer. The token works once, within an hour.</p>
      <CopyField label="Enrolment command" value={`jigline station --server ${server_url} --token ${token}`} />
      <p className="text-muted">
        Later starts need only <Code>jigline station</Code>. To have it start at boot, give the same flags to{" "}
        <Code>jigline station install</Code>.
      </p>
    </>
  );
}

async function createAndEnrol({ name, procedure_id }: { name: string; procedure_id: string }) {
  return api.stations.create_token(await api.stations.create({ name, procedure_id: procedure_id || undefined }));
}

export function NewStation({ procedures }: { procedures: { id: string; name: string }[] }) {
  const options = [{ value: "", label: "None yet" }, ...procedures.map(({ id, name }) => ({ value: id, label: name }))];
  return (
    <FormDialog
      trigger={<AddButton>New station</AddButton>}
      wide
      title="New station"
      submitLabel="Create station"
      defaults={{ name: "", procedure_id: "" }}
      submit={createAndEnrol}
      reveal={(grant) => <EnrolmentCommand {...grant} />}
    >
      <TextField name="name" label="Name" placeholder="Line 1, final test" required />
      <SelectField name="procedure_id" label="Procedure" hint="More can be linked later." options={options} />
    </FormDialog>
  );
}

export function Enrol({ id, name, again }: { id: string; name: string; again: boolean }) {
  return (
    <Allowed to="stations.create_token">
      <ConfirmDialog
        trigger={
          <Button variant={again ? "secondary" : "primary"}>
            <KeyRound /> Enrol
          </Button>
        }
        danger={false}
        title={`Enrol an agent as ${name}`}
        description={
          again
            ? "Once the new token is used, the agent that is enrolled now loses its access."
            : "A token lets one computer join as this station."
        }
        confirmLabel="Make a token"
        action={() => api.stations.create_token({ id })}
        reveal={(grant) => <EnrolmentCommand {...grant} />}
      />
    </Allowed>
  );
}
