import { type Moments, standardDeviation } from "./summary.ts";

/** Every interval here is two-sided, at 95%. */
export const Z_95 = 1.96;

export interface Interval {
  low: number;
  high: number;
}

export function ratio(count: number, total: number): number | null {
  return total === 0 ? null : count / total;
}

/** Wilson's, which stays honest at 0% and 100%. */
export function shareInterval(count: number, total: number): Interval | null {
  if (total === 0) return null;
  const weight = total + Z_95 ** 2;
  const centre = (count + Z_95 ** 2 / 2) / weight;
  const reach = (Z_95 / weight) * Math.sqrt((count * (total - count)) / total + Z_95 ** 2 / 4);
  return { low: count === 0 ? 0 : centre - reach, high: count === total ? 1 : centre + reach };
}

const T_95_OF_FEW = [12.706, 4.303, 3.182, 2.776];

/** Student's t: from the table for few degrees of freedom, then by its series in 1 / degrees. */
function t95(degrees: number): number {
  return T_95_OF_FEW[degrees - 1] ?? Z_95 + 2.372 / degrees + 2.823 / degrees ** 2 + 2.556 / degrees ** 3;
}

export function meanInterval(moments: Moments): Interval | null {
  const deviation = standardDeviation(moments);
  if (deviation === null) return null;
  const reach = (t95(moments.n - 1) * deviation) / Math.sqrt(moments.n);
  return { low: moments.mean - reach, high: moments.mean + reach };
}

/** Of Cp or Pp, from the chi-squared distribution as Wilson and Hilferty approximate it. */
export function spreadIndexInterval(index: number, n: number): Interval {
  const variance = 2 / (9 * (n - 1));
  const scale = (z: number) => Math.max(1 - variance + z * Math.sqrt(variance), 0) ** 1.5;
  return { low: index * scale(-Z_95), high: index * scale(Z_95) };
}

/** Of Cpk or Ppk, by Bissell's formula. */
export function centredIndexInterval(index: number, n: number): Interval {
  const reach = Z_95 * Math.hypot(1 / Math.sqrt(9 * n), index / Math.sqrt(2 * (n - 1)));
  return { low: index - reach, high: index + reach };
}
