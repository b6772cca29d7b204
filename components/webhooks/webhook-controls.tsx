"use client";

import { KeyRound, Power, RotateCw, Send, Trash2 } from "lucide-react";
import type { Webhook } from "../../core/api/webhooks.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { SelectField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { useAction } from "../ui/use-action.ts";
import { EditWebhook, RevealedSecret } from "./webhook-form.tsx";

const OVERLAPS = [
  { value: "24", label: "For a day" },
  { value: "168", label: "For a week" },
  { value: "0", label: "Not at all: it has leaked" },
];

async function sendTest(id: string): Promise<void> {
  const fault = (await api.webhooks.test({ id })).attempts[0]?.error;
  if (fault) throw new Error(fault);
}

function RotateSecret({ id }: { id: string }) {
  return (
    <FormDialog
      trigger={
        <Button size="small">
          <KeyRound /> Rotate secret
        </Button>
      }
      title="Rotate the secret"
      description="While both secrets sign, the receiver can change over without missing a delivery."
      submitLabel="Make new secret"
      defaults={{ overlap_hours: "24" }}
      submit={({ overlap_hours }) => api.webhooks.rotate_secret({ id, overlap_hours: Number(overlap_hours) })}
      reveal={({ secret }) => <RevealedSecret secret={secret} />}
    >
      <SelectField name="overlap_hours" label="Keep signing with the old secret" options={OVERLAPS} />
    </FormDialog>
  );
}

export function WebhookControls({ webhook }: { webhook: Webhook }) {
  const { id, enabled } = webhook;
  const [testing, switching] = [useAction(), useAction()];
  return (
    <>
      <Button
        size="small"
        variant="primary"
        pending={testing.pending}
        onClick={() => testing.run(() => sendTest(id), "The test was delivered")}
      >
        <Send /> Send test
      </Button>
      <EditWebhook webhook={webhook} />
      <RotateSecret id={id} />
      <Button
        size="small"
        pending={switching.pending}
        onClick={() => switching.run(() => api.webhooks.update({ id, enabled: !enabled }))}
      >
        <Power /> {enabled ? "Switch off" : "Switch on"}
      </Button>
      <ConfirmDialog
        trigger={
          <Button size="small">
            <Trash2 /> Delete
          </Button>
        }
        title="Delete this webhook?"
        description="Its log goes with it, and what is still waiting is never sent."
        confirmLabel="Delete webhook"
        action={() => api.webhooks.delete({ id })}
        done="Webhook deleted"
        goTo={() => paths.webhooks()}
      />
    </>
  );
}

/** Of one delivery, or else of all that have not got through. */
export function Replay({ id, deliveryId }: { id: string; deliveryId?: string }) {
  const { run, pending } = useAction();
  const replay = () =>
    deliveryId ? api.webhooks.replay({ id, delivery_id: deliveryId }) : api.webhooks.replay_undelivered({ id });
  return (
    <Button size="small" pending={pending} onClick={() => run(replay, "Sending again")}>
      <RotateCw /> {deliveryId ? "Replay" : "Replay all undelivered"}
    </Button>
  );
}
