import { describeLimits } from "../limits/wording.ts";
import type { LimitChange } from "./difference.ts";
import type { LimitSet } from "./manifest.ts";

export function shortId(id: string): string {
  return id.slice(0, 8);
}

/** `Ripple`, or `Sweep: gain max`. */
export function limitName({ label, axis, aggregation }: LimitChange): string {
  return [axis ? `${label}: ${axis}` : label, aggregation].filter(Boolean).join(" ");
}

export function limitText(limits: LimitSet | null): string {
  return limits ? describeLimits(limits.validators, limits.unit) || "a preset outcome" : "no limit";
}
