import type { Component } from "../../../core/format/components.ts";

function decimalsOf(value: number): number {
  const [digits = "", exponent] = value.toExponential().split("e");
  return Math.min(100, Math.max(0, (digits.split(".")[1]?.length ?? 0) - Number(exponent)));
}

/** The next value on the grid of steps, up or down, inside the bounds. From no value it starts nearest to zero. */
export function stepped(
  component: Pick<Component, "type" | "min" | "max" | "step">,
  from: number | undefined,
  direction: 1 | -1,
): string {
  const { type, min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY, step = 1 } = component;
  const origin = type === "slider" ? min : 0;
  // 0.3 / 0.1 is 2.9999999999999996.
  const stepsTo = (value: number): number => Number(((value - origin) / step).toPrecision(14));
  const round = direction > 0 ? Math.floor : Math.ceil;
  const wanted = from === undefined ? Math.round(stepsTo(0)) : round(stepsTo(from)) + direction;
  const steps = Math.min(Math.floor(stepsTo(max)), Math.max(Math.ceil(stepsTo(min)), wanted));
  return (origin + steps * step).toFixed(Math.max(decimalsOf(step), decimalsOf(origin)));
}
