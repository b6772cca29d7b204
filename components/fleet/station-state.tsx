import { Ban, CircleDashed, type LucideIcon, Wifi, WifiOff } from "lucide-react";
import type { StationSummary } from "../../core/api/stations.ts";
import { DAY_MS, HOUR_MS } from "../../core/time-units.ts";
import { Badge, type Tone } from "../ui/badge.tsx";

const STATES: Record<StationSummary["state"], { label: string; tone: Tone; icon: LucideIcon }> = {
  online: { label: "Online", tone: "accent", icon: Wifi },
  offline: { label: "Offline", tone: "warn", icon: WifiOff },
  not_enrolled: { label: "Not enrolled", tone: "neutral", icon: CircleDashed },
  revoked: { label: "Revoked", tone: "neutral", icon: Ban },
};

export function StateBadge({ state }: Pick<StationSummary, "state">) {
  const { label, tone, icon: Icon } = STATES[state];
  return (
    <Badge tone={tone}>
      <Icon /> {label}
    </Badge>
  );
}

/** Less than this may be the report's own time on the network. */
const NOTICEABLE_SKEW_MS = 2000;

export function isSkewed(skewMs: number | null): boolean {
  return Math.abs(skewMs ?? 0) >= NOTICEABLE_SKEW_MS;
}

const SPANS = [
  { unit: "days", ms: DAY_MS },
  { unit: "h", ms: HOUR_MS },
  { unit: "min", ms: 60_000 },
  { unit: "s", ms: 1000 },
];

export function describeSkew(skewMs: number | null): string | undefined {
  if (skewMs === null) return undefined;
  const span = isSkewed(skewMs) && SPANS.find(({ ms }) => Math.abs(skewMs) >= 2 * ms);
  return span ? `${Math.round(Math.abs(skewMs) / span.ms)} ${span.unit} ${skewMs > 0 ? "ahead" : "behind"}` : "In step";
}
