import { IdCard } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { NewBadge, WithdrawBadge } from "@/components/fleet/badge-controls.tsx";
import { Code } from "@/components/ui/code.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { Link } from "@/components/ui/link.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { type Column, Table } from "@/components/ui/table.tsx";
import { Time } from "@/components/ui/time.tsx";
import type { OutputOf } from "@/core/api/table.ts";

export const metadata = { title: "Operators" };

const COLUMNS: Column<OutputOf<"badges.list">["data"][number]>[] = [
  {
    header: "Name",
    className: "font-medium",
    cell: ({ name, email }) => <Link href={paths.runs({ operators: email ?? name })}>{name}</Link>,
  },
  { header: "Signs in with", cell: ({ kind }) => (kind === "pin" ? "PIN" : "Badge") },
  { header: "Account", hideBelow: "sm", className: "text-muted", cell: (row) => row.email },
  { header: "Added", hideBelow: "md", className: "text-muted", cell: (row) => <Time value={row.created_at} /> },
  {
    header: "Withdraw",
    hideHeader: true,
    align: "right",
    cell: ({ id, name }) => <WithdrawBadge id={id} name={name} />,
  },
];

export default async function OperatorsPage({ searchParams }: PageInput) {
  const list = await readFiltered("badges.list", searchParams);
  const empty = (
    <EmptyState icon={IdCard} title="No badges or PINs yet">
      Add one for each operator. A station insists on sign-in once its station.yaml says{" "}
      <Code>sign_in: {"{required: true}"}</Code>.
    </EmptyState>
  );
  return (
    <Page
      title="Operators"
      description="Who can sign in at a station. The name is stamped on each run."
      parents={[{ label: "Stations", href: "/stations" }]}
      actions={<NewBadge />}
    >
      <ListCard list={list} empty={empty}>
        {(rows) => <Table label="Badges and PINs" columns={COLUMNS} rows={rows} rowKey={(row) => row.id} />}
      </ListCard>
    </Page>
  );
}
