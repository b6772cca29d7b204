import type { SpecLimits } from "../../core/statistics/capability.ts";

/** As they stand in their boxes. */
export interface TypedLimits {
  min: string;
  max: string;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function typedOf({ lower_limit, upper_limit }: SpecLimits): TypedLimits {
  return { min: String(lower_limit ?? ""), max: String(upper_limit ?? "") };
}

/** A comma is refused: 1,200 is a thousand times more in one country than in the next. */
export function readTyped(typed: TypedLimits): { limits: { min?: number; max?: number }; problem?: string } {
  const limits: { min?: number; max?: number } = {};
  let problem: string | undefined;
  for (const side of ["min", "max"] as const) {
    const text = typed[side].trim().replace("−", "-");
    if (DECIMAL.test(text) && Number.isFinite(Number(text))) limits[side] = Number(text);
    else if (text) problem ??= `"${text}" is not a number. Write it like 3.25 or 1e-6.`;
  }
  if ((limits.min ?? -Infinity) > (limits.max ?? Infinity)) problem ??= "The minimum is above the maximum.";
  return { limits, problem };
}
