import { CircleCheck, CircleX, Clock, GitBranch, LoaderCircle, Upload } from "lucide-react";
import type { DeploymentSummary } from "../../core/api/deployments.ts";
import { shortId } from "../../core/deployments/wording.ts";
import { Badge } from "../ui/badge.tsx";
import { Link } from "../ui/link.tsx";
import { paths } from "../ui/paths.ts";

type Part<Key extends keyof DeploymentSummary> = Pick<DeploymentSummary, Key>;

const STATUSES = {
  pending: { label: "Pending", tone: "neutral", icon: <Clock /> },
  building: { label: "Building", tone: "warn", icon: <LoaderCircle className="animate-spin" /> },
  ready: { label: "Ready", tone: "pass", icon: <CircleCheck /> },
  failed: { label: "Failed", tone: "fail", icon: <CircleX /> },
} as const;

export const ENVIRONMENT_NAMES = { production: "Production", preview: "Preview", development: "Development" };
export const TRIGGER_NAMES = { auto: "A push", manual: "By hand", cli: "jigline deploy" };

export function DeploymentLink({ id, label = id }: { id: string; label?: string }) {
  return (
    <Link className="font-mono" href={paths.deployment(id)}>
      {shortId(label)}
    </Link>
  );
}

export function StatusBadge({ status }: Part<"status">) {
  const { label, tone, icon } = STATUSES[status];
  return (
    <Badge tone={tone}>
      {icon} {label}
    </Badge>
  );
}

export function EnvironmentBadges({
  of: { environment, is_production },
}: {
  of: Part<"environment" | "is_production">;
}) {
  return (
    <span className="inline-flex gap-1">
      <Badge>{ENVIRONMENT_NAMES[environment]}</Badge>
      {is_production && <Badge tone="accent">Current</Badge>}
    </span>
  );
}

export function SourceLine({ of: { commit, ref: asked } }: { of: Part<"commit" | "ref"> }) {
  const Icon = asked ? GitBranch : Upload;
  const subject = commit?.message.split("\n")[0];
  return (
    <span className="flex min-w-0 max-w-40 items-center gap-1.5 xl:max-w-48 2xl:max-w-96" title={subject}>
      <Icon className="size-3.5 shrink-0 text-muted" />
      <span className="max-w-32 shrink-0 truncate font-mono text-xs">
        {commit ? (commit.branch ?? shortId(commit.sha)) : (asked ?? "Working tree")}
      </span>
      <span className="truncate text-muted">{subject}</span>
    </span>
  );
}

export function buildMilliseconds({ started_at, ended_at }: Part<"started_at" | "ended_at">): number | undefined {
  return started_at && ended_at ? Date.parse(ended_at) - Date.parse(started_at) : undefined;
}
