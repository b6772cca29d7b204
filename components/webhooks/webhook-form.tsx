"use client";

import { Pencil, Plus } from "lucide-react";
import { EVENT_TYPES, type EventType } from "../../core/api/events.ts";
import type { Webhook } from "../../core/api/webhooks.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { CopyField } from "../ui/copy-field.tsx";
import { CheckboxListField, TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";

const EVENT_OPTIONS = EVENT_TYPES.map((type) => ({ value: type, label: type }));

function WebhookFields() {
  return (
    <>
      <TextField name="url" label="Address" placeholder="https://mes.example.com/jigline" inputMode="url" required />
      <TextField name="description" label="Description" placeholder="What listens there" />
      <CheckboxListField name="events" label="Events" options={EVENT_OPTIONS} />
    </>
  );
}

export function RevealedSecret({ secret }: { secret: string }) {
  return (
    <>
      <p className="text-muted">
        The receiver checks each delivery's signature with this secret. Copy it now: it is not shown again.
      </p>
      <CopyField label="Signing secret" value={secret} />
    </>
  );
}

export function NewWebhook() {
  return (
    <FormDialog
      trigger={
        <Button variant="primary" size="small">
          <Plus /> New webhook
        </Button>
      }
      title="New webhook"
      description="Each event is posted as JSON, and tried again for three days if it fails."
      submitLabel="Create webhook"
      defaults={{ url: "", description: "", events: ["run.created"] as EventType[] }}
      submit={(values) => api.webhooks.create(values)}
      reveal={({ secret }) => <RevealedSecret secret={secret} />}
    >
      <WebhookFields />
    </FormDialog>
  );
}

export function EditWebhook({ webhook: { id, url, description, events } }: { webhook: Webhook }) {
  return (
    <FormDialog
      trigger={
        <Button size="small">
          <Pencil /> Edit
        </Button>
      }
      title="Edit webhook"
      submitLabel="Save"
      defaults={{ url, description: description ?? "", events: events as EventType[] }}
      submit={(values) => api.webhooks.update({ id, ...values })}
      done="Webhook saved"
    >
      <WebhookFields />
    </FormDialog>
  );
}
