"use client";

import type { RepositoryDetail } from "../../core/api/repositories.ts";
import type { OutputOf } from "../../core/api/table.ts";
import { PLATFORM_NAMES, type Platform } from "../../core/deployments/platforms.ts";
import { api } from "../ui/api.ts";
import { Card } from "../ui/card.tsx";
import { CheckboxField, SelectField, TextAreaField, TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";

export interface RepositoryProps {
  procedure: OutputOf<"procedures.get">;
  repository: RepositoryDetail;
}

const CREDENTIALS = { token: "A token", ssh_key: "An SSH key" };

const PLATFORMS = [
  { value: "", label: "The same as the server" },
  ...Object.entries(PLATFORM_NAMES).map(([value, label]) => ({ value, label })),
];

const orNull = (text: string): string | null => text.trim() || null;

export function AddressForm({ procedure, repository }: RepositoryProps) {
  const { id } = procedure;
  const stored = repository.credential && CREDENTIALS[repository.credential];
  const defaults = {
    repository_url: procedure.repository_url ?? "",
    credential: "",
    forget: false,
    rootDirectory: procedure.rootDirectory ?? "",
    entryPoint: procedure.entryPoint ?? "",
  };

  /** The server has moved any login out of the address. Sent again, it would replace the stored credential. */
  function withoutSecrets(values: typeof defaults): typeof defaults {
    const repository_url = values.repository_url.trim().replace(/^(https?:\/\/)[^/]+@/i, "$1");
    return { ...values, repository_url, credential: "", forget: false };
  }

  async function save({ repository_url, credential, forget, rootDirectory, entryPoint }: typeof defaults) {
    const place = { rootDirectory: orNull(rootDirectory), entryPoint: orNull(entryPoint) };
    await api.procedures.update({ id, repository_url: orNull(repository_url), ...place });
    if (forget || orNull(credential)) await api.repositories.update({ id, credential: orNull(credential) });
  }

  return (
    <Card title="Repository" description="Any git remote over HTTPS or SSH.">
      <Form
        defaults={defaults}
        submit={save}
        done="Repository saved"
        onDone={(_, form) => form.reset(withoutSecrets(form.getValues()))}
      >
        <TextField name="repository_url" label="Address" placeholder="https://git.example.com/hardware/board.git" />
        <TextAreaField
          name="credential"
          label="Credential"
          rows={2}
          placeholder={stored ? `${stored} is stored. Leave this empty to keep it.` : undefined}
          hint="A token, USER:PASSWORD, or an SSH private key. It is stored encrypted, and dropped if the address changes."
        />
        {stored && <CheckboxField name="forget" label="Remove the stored credential" />}
        <TextField name="rootDirectory" label="Root folder" hint="The folder that is shipped. Empty for all of it." />
        <TextField
          name="entryPoint"
          label="Entry"
          placeholder="procedure.yaml"
          hint="The procedure's file or folder, within the root folder."
        />
        <SubmitButton className="self-start">Save repository</SubmitButton>
      </Form>
    </Card>
  );
}

export function BranchForm({ procedure }: RepositoryProps) {
  const defaults = {
    productionBranch: procedure.productionBranch ?? "",
    excludedBranchPatterns: procedure.excludedBranchPatterns.join("\n"),
    autoPushEnabled: procedure.autoPushEnabled,
  };
  const save = (values: typeof defaults) =>
    api.procedures.update({
      id: procedure.id,
      autoPushEnabled: values.autoPushEnabled,
      productionBranch: orNull(values.productionBranch),
      excludedBranchPatterns: values.excludedBranchPatterns.split(/\s+/).filter(Boolean),
    });
  return (
    <Card title="Branches" description="A push to any branch but the production one makes a preview.">
      <Form defaults={defaults} submit={save} done="Branches saved">
        <TextField name="productionBranch" label="Production branch" />
        <TextAreaField
          name="excludedBranchPatterns"
          label="Excluded branches"
          rows={2}
          placeholder="docs/*"
          hint="One a line. * stands for any text."
        />
        <CheckboxField
          name="autoPushEnabled"
          label="Auto-push"
          hint="Each production build goes to every linked station. A rollback turns this off."
        />
        <SubmitButton className="self-start">Save branches</SubmitButton>
      </Form>
    </Card>
  );
}

export function TargetForm({ procedure: { id }, repository }: RepositoryProps) {
  const defaults = {
    target_platform: (repository.target_platform ?? "") as Platform | "",
    target_python: repository.target_python ?? "",
  };
  const save = ({ target_platform, target_python }: typeof defaults) =>
    api.repositories.update({ id, target_platform: target_platform || null, target_python: orNull(target_python) });
  return (
    <Card title="Target" description="Wheels and native packages are chosen for these stations.">
      <Form defaults={defaults} submit={save} done="Target saved">
        <SelectField name="target_platform" label="Platform" options={PLATFORMS} />
        <TextField name="target_python" label="Python" placeholder="The same as the server" hint="Such as 3.12." />
        <SubmitButton className="self-start">Save target</SubmitButton>
      </Form>
    </Card>
  );
}
