import type { AuditEntry } from "../../core/api/audit.ts";
import { Code, CodeBlock } from "../ui/code.tsx";
import { Link } from "../ui/link.tsx";
import { withQuery } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";

// What an entry names may be gone, so each name leads to its other entries.
const entriesWith = (filter: Record<string, string>) => withQuery("/settings/audit", filter);

const COLUMNS: Column<AuditEntry>[] = [
  { header: "When", className: "w-0 text-muted", cell: (entry) => <Time value={entry.at} /> },
  {
    header: "Action",
    cell: ({ action }) => (
      <Link href={entriesWith({ actions: action })}>
        <Code>{action}</Code>
      </Link>
    ),
  },
  {
    header: "Subject",
    className: "max-w-56 truncate",
    cell: ({ subject_id: id, subject_name: name }) =>
      id ? <Link href={entriesWith({ subject_ids: id })}>{name ?? id}</Link> : name,
  },
  {
    header: "Who",
    cell: ({ actor }) =>
      actor.id ? <Link href={entriesWith({ actor_ids: actor.id })}>{actor.name}</Link> : actor.name,
  },
  {
    header: "Details",
    className: "w-2/5 min-w-56 max-w-0",
    cell: ({ details }) => (details && Object.keys(details).length > 0 ? <Details details={details} /> : null),
  },
];

function Details({ details }: { details: Record<string, unknown> }) {
  const summary = Object.entries(details).map(
    ([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
  );
  return (
    <details>
      <summary className="truncate text-muted text-xs/6">{summary.join(", ")}</summary>
      <CodeBlock>{JSON.stringify(details, null, 2)}</CodeBlock>
    </details>
  );
}

export function AuditTable({ entries }: { entries: AuditEntry[] }) {
  return <Table label="Audit log" columns={COLUMNS} rows={entries} rowKey={(entry) => entry.id} />;
}
