import type { Delivery, DeliveryAttempt, Webhook } from "../../core/api/webhooks.ts";
import { formatDuration } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { Code, CodeBlock } from "../ui/code.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { Replay } from "./webhook-controls.tsx";

export const DELIVERY_STATES = {
  pending: { tone: "warn", label: "Waiting" },
  delivered: { tone: "pass", label: "Delivered" },
  failed: { tone: "fail", label: "Failed" },
} as const;

const answerOf = ({ status, error }: DeliveryAttempt) => error ?? `Answered ${status}.`;

const ATTEMPT_COLUMNS: Column<DeliveryAttempt>[] = [
  { header: "Sent", cell: ({ at }) => <Time value={at} /> },
  { header: "Answer", wrap: true, cell: answerOf },
  { header: "Took", align: "right", cell: ({ duration_ms }) => formatDuration(duration_ms) },
];

function DeliveryDetails({ delivery: { id, event_type, body, attempts } }: { delivery: Delivery }) {
  return (
    <Dialog wide title={event_type} description={`webhook-id: ${id}`} trigger={<Button size="small">Details</Button>}>
      <div className="flex flex-col gap-3">
        <CodeBlock>{JSON.stringify(JSON.parse(body), null, 2)}</CodeBlock>
        {attempts.length > 0 && (
          <Table label="Attempts" columns={ATTEMPT_COLUMNS} rows={attempts} rowKey={(_, index) => index} />
        )}
      </div>
    </Dialog>
  );
}

export function DeliveryTable({ webhook, deliveries }: { webhook: Webhook; deliveries: Delivery[] }) {
  const columns: Column<Delivery>[] = [
    { header: "When", cell: ({ created_at }) => <Time value={created_at} /> },
    { header: "Event", cell: ({ event_type }) => <Code>{event_type}</Code> },
    {
      header: "State",
      cell: ({ state }) => <Badge tone={DELIVERY_STATES[state].tone}>{DELIVERY_STATES[state].label}</Badge>,
    },
    { header: "Attempts", align: "right", hideBelow: "md", cell: ({ attempts }) => attempts.length },
    {
      header: "Last answer",
      hideBelow: "lg",
      className: "max-w-64 truncate text-muted",
      cell: ({ attempts }) => attempts.slice(-1).map(answerOf)[0],
    },
    {
      header: "Next attempt",
      hideBelow: "xl",
      className: "text-muted",
      cell: ({ next_attempt_at: at }) => at && <Time value={at} />,
    },
    {
      header: "Actions",
      hideHeader: true,
      align: "right",
      cell: (delivery) => (
        <span className="inline-flex gap-1.5">
          <DeliveryDetails delivery={delivery} />
          {webhook.enabled && <Replay id={webhook.id} deliveryId={delivery.id} />}
        </span>
      ),
    },
  ];
  return <Table label="Deliveries" columns={columns} rows={deliveries} rowKey={({ id }) => id} />;
}
