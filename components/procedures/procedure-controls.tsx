"use client";

import { api } from "../ui/api.ts";
import { AddButton, Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";

interface Procedure {
  id: string;
  name: string;
}

export function NewProcedure() {
  return (
    <Allowed to="procedures.create">
      <FormDialog
        trigger={<AddButton>New procedure</AddButton>}
        title="New procedure"
        description="One test that units go through, such as a board's functional test."
        submitLabel="Create procedure"
        defaults={{ name: "" }}
        submit={(values) => api.procedures.create(values)}
        goTo={({ id }) => paths.procedure(id)}
      >
        <TextField name="name" label="Name" required />
      </FormDialog>
    </Allowed>
  );
}

export function ProcedureIdentity({ id, name }: Procedure) {
  return (
    <>
      <Card title="General">
        <Form
          defaults={{ name }}
          submit={(values) => api.procedures.update({ id, ...values })}
          done="Procedure renamed"
        >
          <TextField name="name" label="Name" required hint="Other procedures name this one in their requires list." />
          <SubmitButton className="self-start">Rename</SubmitButton>
        </Form>
      </Card>
      <Card title="Id" description="What a script sends as procedure_id.">
        <CopyField label="Procedure id" value={id} />
      </Card>
    </>
  );
}

export function DeleteProcedure({ id, name }: Procedure) {
  return (
    <Allowed to="procedures.delete">
      <Card title="Delete this procedure" description="Its runs and deployments go with it, for good.">
        <ConfirmDialog
          trigger={<Button variant="danger">Delete</Button>}
          title={`Delete ${name}?`}
          description="Its runs and deployments go with it, for good."
          typeToConfirm={name}
          confirmLabel="Delete procedure"
          action={() => api.procedures.delete({ id })}
          done="Procedure deleted"
          goTo={() => "/procedures"}
        />
      </Card>
    </Allowed>
  );
}
