import { Send } from "lucide-react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { Card } from "@/components/ui/card.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { Fact, Facts } from "@/components/ui/facts.tsx";
import type { Filter } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { Time } from "@/components/ui/time.tsx";
import { DELIVERY_STATES, DeliveryTable } from "@/components/webhooks/delivery-table.tsx";
import { Replay, WebhookControls } from "@/components/webhooks/webhook-controls.tsx";
import { WebhookState } from "@/components/webhooks/webhook-state.tsx";

export const metadata = { title: "Webhook" };

export default async function WebhookPage({ params, searchParams }: PageInput<"id">) {
  const { id } = await params;
  const [webhook, list] = await Promise.all([
    read("webhooks.get", { id }),
    readFiltered("webhooks.list_deliveries", searchParams, { id }),
  ]);
  const { events, disabled_reason, previous_secret_expires_at: overlapEnd } = webhook;
  const filters: Filter[] = [
    {
      kind: "choice",
      name: "states",
      label: "State",
      options: Object.entries(DELIVERY_STATES).map(([value, { label }]) => ({ value, label })),
    },
    { kind: "choice", name: "event_types", label: "Event", options: events.map((value) => ({ value, label: value })) },
  ];
  const empty = (
    <EmptyState icon={Send} title="Nothing has been sent yet">
      Send a test, or wait for one of its events.
    </EmptyState>
  );
  const canReplay = webhook.enabled && webhook.pending + webhook.failed > 0;
  return (
    <>
      {disabled_reason && (
        <Notice tone="fail" title="This webhook was switched off">
          {disabled_reason} Mend the receiver, switch it on, and replay what was not delivered.
        </Notice>
      )}
      <Card title={webhook.url} description={webhook.description} actions={<WebhookControls webhook={webhook} />}>
        <Facts>
          <Fact label="State">
            <WebhookState webhook={webhook} />
          </Fact>
          <Fact label="Events">{events.join(", ")}</Fact>
          <Fact label="Created">
            <Time value={webhook.created_at} to="day" />
          </Fact>
          <Fact label="Old secret signs until">{overlapEnd && <Time value={overlapEnd} to="minute" />}</Fact>
        </Facts>
      </Card>
      <FilterBar filters={filters}>
        <LiveRefresh topics={["webhooks"]} />
      </FilterBar>
      <ListCard list={list} title="Deliveries" actions={canReplay && <Replay id={id} />} empty={empty}>
        {(deliveries) => <DeliveryTable webhook={webhook} deliveries={deliveries} />}
      </ListCard>
    </>
  );
}
