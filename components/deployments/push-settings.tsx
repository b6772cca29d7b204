"use client";

import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Form, SubmitButton } from "../ui/form.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Time } from "../ui/time.tsx";
import { useAction } from "../ui/use-action.ts";
import type { RepositoryProps } from "./repository-forms.tsx";

const PROVIDERS = { github: "GitHub", gitlab: "GitLab" };

function NewSecret({ procedure: { id }, repository: { webhook_provider: provider } }: RepositoryProps) {
  return (
    <FormDialog
      trigger={<Button>{provider ? "Replace the secret" : "Set up a webhook"}</Button>}
      title="Push webhook"
      submitLabel="Make the secret"
      defaults={{ provider: provider ?? "github", secret: "" }}
      submit={(values) => api.repositories.create_webhook({ id, ...values, secret: values.secret || undefined })}
      reveal={({ url, secret }) => (
        <>
          <p>Add a webhook for push events on the git host, with this address and secret. The secret is shown once.</p>
          <CopyField label="Webhook address" value={url} />
          <CopyField label="Webhook secret" value={secret} />
        </>
      )}
    >
      <SelectField
        name="provider"
        label="Git host"
        options={Object.entries(PROVIDERS).map(([value, label]) => ({ value, label }))}
      />
      <TextField name="secret" label="Secret" hint="Leave it empty for a random one, or give GitLab's signing token." />
    </FormDialog>
  );
}

export function WebhookCard(props: RepositoryProps) {
  const { webhook_provider: provider, webhook_url } = props.repository;
  const state = provider
    ? `Pushes are accepted from ${PROVIDERS[provider]}.`
    : "The git host tells this server of each push.";
  return (
    <Card title="Webhook" description={state}>
      <div className="flex flex-col gap-3">
        {provider && <CopyField label="Address for pushes" value={webhook_url} />}
        <div className="flex flex-wrap gap-2">
          <NewSecret {...props} />
          {provider && (
            <ConfirmDialog
              trigger={<Button>Remove</Button>}
              title="Remove the webhook?"
              description="Its deliveries are refused from now on."
              confirmLabel="Remove webhook"
              action={() => api.repositories.delete_webhook({ id: props.procedure.id })}
              done="Webhook removed"
            />
          )}
        </div>
      </div>
    </Card>
  );
}

export function PollingCard({ procedure: { id }, repository: { poll_seconds, synced_at } }: RepositoryProps) {
  const { run, pending } = useAction();
  const save = (values: { poll_seconds: string }) =>
    api.repositories.update({ id, poll_seconds: values.poll_seconds.trim() ? Number(values.poll_seconds) : null });
  const hint = (
    <>
      Empty for never.{" "}
      {synced_at && (
        <>
          Last read at <Time value={synced_at} />.
        </>
      )}
    </>
  );
  return (
    <Card title="Polling" description="For a network that takes no inbound traffic.">
      <Form defaults={{ poll_seconds: String(poll_seconds ?? "") }} submit={save} done="Polling saved">
        <TextField name="poll_seconds" label="Seconds between looks" inputMode="numeric" hint={hint} />
        <div className="flex gap-2">
          <SubmitButton>Save polling</SubmitButton>
          <Button pending={pending} onClick={() => run(() => api.repositories.sync({ id }), "The repository was read")}>
            Look now
          </Button>
        </div>
      </Form>
    </Card>
  );
}
