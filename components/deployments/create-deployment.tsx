"use client";

import { Plus } from "lucide-react";
import { useEffect, useState } from "react";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { useAction } from "../ui/use-action.ts";
import { Allowed } from "../ui/viewer.tsx";

const ENVIRONMENTS = [
  { value: "preview", label: "Preview: on no station until it is pinned" },
  { value: "production", label: "Production: to every station, if auto-push is on" },
];

function RefField({ id }: { id: string }) {
  const [branches, setBranches] = useState<string[]>([]);
  useEffect(() => {
    // Without the list a name can still be typed, and the build says what is wrong with the repository.
    api.repositories.branches({ id }).then(
      ({ data }) => setBranches(data.map(({ name }) => name)),
      () => {},
    );
  }, [id]);
  return <TextField name="ref" label="Branch, tag or commit" required suggestions={branches} />;
}

export function CreateDeployment({ id, branch }: { id: string; branch: string | null }) {
  return (
    <Allowed to="deployments.create">
      <FormDialog
        trigger={
          <Button variant="primary">
            <Plus /> Create deployment
          </Button>
        }
        title="Create deployment"
        submitLabel="Build"
        defaults={{ ref: branch ?? "", environment: "preview" as "preview" | "production" }}
        submit={(values) => api.deployments.create({ procedure_id: id, ...values })}
        goTo={(created) => paths.deployment(created.id)}
      >
        <RefField id={id} />
        <SelectField name="environment" label="Environment" options={ENVIRONMENTS} />
      </FormDialog>
    </Allowed>
  );
}

export function ResumeAutoPush({ id }: { id: string }) {
  const { run, pending } = useAction();
  const resume = () => run(() => api.procedures.update({ id, autoPushEnabled: true }), "Auto-push is on");
  return (
    <Allowed to="procedures.update">
      <Button size="small" pending={pending} onClick={resume}>
        Turn on
      </Button>
    </Allowed>
  );
}
