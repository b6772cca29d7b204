import { Webhook as WebhookIcon } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { Link } from "@/components/ui/link.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { paths } from "@/components/ui/paths.ts";
import { type Column, Table } from "@/components/ui/table.tsx";
import { NewWebhook } from "@/components/webhooks/webhook-form.tsx";
import { WebhookState } from "@/components/webhooks/webhook-state.tsx";
import type { Webhook } from "@/core/api/webhooks.ts";

export const metadata = { title: "Webhooks" };

const COLUMNS: Column<Webhook>[] = [
  {
    header: "Address",
    wrap: true,
    className: "font-medium",
    cell: ({ id, url }) => <Link href={paths.webhook(id)}>{url}</Link>,
  },
  { header: "Description", wrap: true, hideBelow: "lg", cell: ({ description }) => description },
  { header: "Events", wrap: true, hideBelow: "md", className: "text-muted", cell: ({ events }) => events.join(", ") },
  { header: "State", cell: (webhook) => <WebhookState webhook={webhook} /> },
];

export default async function WebhooksPage({ searchParams }: PageInput) {
  const empty = (
    <EmptyState icon={WebhookIcon} title="No webhooks yet">
      Add one to tell an MES or a chat channel of runs, deployments, stations and alerts as they happen.
    </EmptyState>
  );
  return (
    <ListCard
      list={await readFiltered("webhooks.list", searchParams)}
      title="Webhooks"
      actions={<NewWebhook />}
      empty={empty}
    >
      {(webhooks) => <Table label="Webhooks" columns={COLUMNS} rows={webhooks} rowKey={({ id }) => id} />}
    </ListCard>
  );
}
