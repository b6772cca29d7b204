import type { AlertOutput, AlertRuleOutput } from "../../core/api/alerts.ts";
import { Badge } from "../ui/badge.tsx";
import { Link } from "../ui/link.tsx";
import { ProcedureLink, StationLink } from "../ui/name-links.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { KIND_LABELS } from "./alert-kinds.ts";
import { RuleControls } from "./rule-controls.tsx";

const WRAPS = "min-w-40 whitespace-normal! py-2";

function AlertMessage({ message, run_id, station }: AlertOutput) {
  const href = run_id ? paths.run(run_id) : station && paths.station(station.id);
  return href ? <Link href={href}>{message}</Link> : message;
}

const ALERT_COLUMNS: Column<AlertOutput>[] = [
  {
    header: "State",
    cell: ({ resolved_at }) => (resolved_at ? <Badge>Resolved</Badge> : <Badge tone="fail">Open</Badge>),
  },
  { header: "Alert", className: WRAPS, cell: (alert) => <AlertMessage {...alert} /> },
  {
    header: "Procedure",
    hideBelow: "lg",
    cell: ({ procedure }) => procedure && <ProcedureLink procedure={procedure} />,
  },
  { header: "Station", hideBelow: "lg", cell: ({ station }) => station && <StationLink station={station} /> },
  { header: "Raised", hideBelow: "sm", className: "text-muted", cell: ({ raised_at }) => <Time value={raised_at} /> },
  {
    header: "Resolved",
    hideBelow: "lg",
    className: "text-muted",
    cell: ({ resolved_at }) => resolved_at && <Time value={resolved_at} />,
  },
];

function RuleState({ enabled, open_alerts }: AlertRuleOutput) {
  if (!enabled) return <Badge>Paused</Badge>;
  return open_alerts > 0 ? <Badge tone="fail">{open_alerts} open</Badge> : <Badge tone="accent">Watching</Badge>;
}

const RULE_COLUMNS: Column<AlertRuleOutput>[] = [
  { header: "State", cell: (rule) => <RuleState {...rule} /> },
  { header: "Kind", hideBelow: "md", className: "font-medium", cell: ({ kind }) => KIND_LABELS[kind] },
  { header: "Raises an alert when", className: WRAPS, cell: ({ description }) => description },
  {
    header: "Procedure",
    hideBelow: "sm",
    cell: ({ procedure }) => (procedure ? <ProcedureLink procedure={procedure} /> : "All"),
  },
  { header: "Actions", align: "right", className: "py-1", cell: (rule) => <RuleControls rule={rule} /> },
];

export function AlertTable({ alerts }: { alerts: AlertOutput[] }) {
  return <Table label="Alerts" columns={ALERT_COLUMNS} rows={alerts} rowKey={({ id }) => id} />;
}

export function RuleTable({ rules }: { rules: AlertRuleOutput[] }) {
  return <Table label="Alert rules" columns={RULE_COLUMNS} rows={rules} rowKey={({ id }) => id} />;
}
