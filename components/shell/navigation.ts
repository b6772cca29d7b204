import {
  Bell,
  Boxes,
  CircuitBoard,
  Cpu,
  FileUp,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  MonitorCog,
  Settings,
  Workflow,
} from "lucide-react";
import type { OperationName } from "../../core/api/table.ts";

export interface Destination {
  label: string;
  href: string;
  /** It is shown only to roles that may call this. */
  needs: OperationName;
}

export const SIDEBAR: { heading?: string; entries: (Destination & { icon: LucideIcon })[] }[] = [
  {
    entries: [
      { label: "Overview", href: "/", icon: LayoutDashboard, needs: "runs.list" },
      { label: "Runs", href: "/runs", icon: ListChecks, needs: "runs.list" },
      { label: "Procedures", href: "/procedures", icon: Workflow, needs: "procedures.list" },
      { label: "Stations", href: "/stations", icon: MonitorCog, needs: "stations.list" },
      { label: "Alerts", href: "/alerts", icon: Bell, needs: "alerts.list" },
    ],
  },
  {
    heading: "Traceability",
    entries: [
      { label: "Units", href: "/units", icon: CircuitBoard, needs: "units.list" },
      { label: "Parts", href: "/parts", icon: Cpu, needs: "parts.list" },
      { label: "Batches", href: "/batches", icon: Boxes, needs: "batches.list" },
    ],
  },
  {
    heading: "Site",
    entries: [
      { label: "Imports", href: "/imports", icon: FileUp, needs: "imports.list" },
      { label: "Settings", href: "/settings", icon: Settings, needs: "account.get" },
    ],
  },
];

export const SETTINGS_TABS: Destination[] = [
  { label: "Account", href: "/settings", needs: "account.get" },
  { label: "API keys", href: "/settings/keys", needs: "keys.list" },
  { label: "People", href: "/settings/people", needs: "users.list" },
  { label: "Webhooks", href: "/settings/webhooks", needs: "webhooks.list" },
  { label: "Site", href: "/settings/site", needs: "settings.update" },
  { label: "Audit log", href: "/settings/audit", needs: "audit.list" },
];

/** Each `href` follows the procedure's own path. */
export const PROCEDURE_TABS: Destination[] = [
  { label: "Overview", href: "", needs: "procedures.get" },
  { label: "Measurements", href: "/measurements", needs: "analytics.measurements" },
  { label: "Compare", href: "/compare", needs: "analytics.compare" },
  { label: "Runs", href: "/runs", needs: "runs.list" },
  { label: "Deployments", href: "/deployments", needs: "deployments.list" },
  { label: "Repository", href: "/repository", needs: "repositories.update" },
  { label: "Settings", href: "/settings", needs: "procedures.update" },
];
