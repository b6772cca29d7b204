import { Ban, Check, Clock, type LucideIcon, Minus, SkipForward, TriangleAlert, X } from "lucide-react";
import { Badge, type Tone } from "./badge.tsx";

/** Each has its own shape, so that colour is never the only sign. */
const OUTCOMES = {
  PASS: { tone: "pass", icon: Check },
  FAIL: { tone: "fail", icon: X },
  TIMEOUT: { tone: "fail", icon: Clock },
  ERROR: { tone: "warn", icon: TriangleAlert },
  ABORTED: { tone: "neutral", icon: Ban },
  SKIP: { tone: "neutral", icon: SkipForward },
  UNSET: { tone: "neutral", icon: Minus },
} satisfies Record<string, { tone: Tone; icon: LucideIcon }>;

/** Of a run, a phase or a measurement. */
export type AnyOutcome = keyof typeof OUTCOMES;

export function outcomeTone(outcome: AnyOutcome): Tone {
  return OUTCOMES[outcome].tone;
}

export function OutcomeBadge({ outcome }: { outcome: AnyOutcome }) {
  const { tone, icon: Icon } = OUTCOMES[outcome];
  return (
    <Badge tone={tone}>
      <Icon strokeWidth={2.75} />
      {outcome}
    </Badge>
  );
}
