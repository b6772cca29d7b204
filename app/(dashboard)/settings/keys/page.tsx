import { KeyRound } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { NewKey, RevokeKey } from "@/components/settings/key-controls.tsx";
import { Badge } from "@/components/ui/badge.tsx";
import { Code } from "@/components/ui/code.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { StationLink } from "@/components/ui/name-links.tsx";
import { type Column, Table } from "@/components/ui/table.tsx";
import { Time } from "@/components/ui/time.tsx";
import type { OutputOf } from "@/core/api/table.ts";

export const metadata = { title: "API keys" };

type Key = OutputOf<"keys.list">["data"][number];

const COLUMNS: Column<Key>[] = [
  { header: "Name", className: "font-medium", wrap: true, cell: (key) => key.name },
  { header: "Ends in", hideBelow: "sm", cell: (key) => <Code>{key.hint}</Code> },
  { header: "Acts as", cell: ({ station, user }) => (station ? <StationLink station={station} /> : user?.name) },
  {
    header: "Created",
    hideBelow: "lg",
    className: "text-muted",
    cell: (key) => <Time value={key.created_at} to="day" />,
  },
  {
    header: "Last used",
    hideBelow: "md",
    className: "text-muted",
    cell: ({ last_used_at: at }) => (at ? <Time value={at} to="minute" /> : "Never"),
  },
  {
    header: "Expires",
    hideBelow: "md",
    className: "text-muted",
    cell: ({ expires_at: at }) => (at ? <Time value={at} to="day" /> : "Never"),
  },
  { header: "State", hideHeader: true, align: "right", cell: stateOf },
];

function stateOf({ id, name, revoked_at, expires_at }: Key) {
  if (revoked_at) return <Badge>Revoked</Badge>;
  if (expires_at && Date.parse(expires_at) <= Date.now()) return <Badge>Expired</Badge>;
  return <RevokeKey id={id} name={name} />;
}

export default async function KeysPage({ searchParams }: PageInput) {
  const empty = (
    <EmptyState icon={KeyRound} title="No API keys yet">
      Create one for a script or for <Code>jigline login</Code>.
    </EmptyState>
  );
  return (
    <ListCard list={await readFiltered("keys.list", searchParams)} title="API keys" actions={<NewKey />} empty={empty}>
      {(keys) => <Table label="API keys" columns={COLUMNS} rows={keys} rowKey={(key) => key.id} />}
    </ListCard>
  );
}
