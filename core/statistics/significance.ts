/** Two-sided tests. Each gives the logarithm of its p-value, since strong evidence is too small for a double. */
import type { Moments } from "./summary.ts";

export interface Share {
  count: number;
  total: number;
}

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** Stirling's series is good to nine digits from 16 up. */
function logFactorial(n: number): number {
  if (n < 16) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  return (n + 0.5) * Math.log(n) - n + LOG_ROOT_TWO_PI + 1 / (12 * n) - 1 / (360 * n ** 3);
}

const logChoose = (n: number, k: number) => logFactorial(n) - logFactorial(k) - logFactorial(n - k);
const bothTails = (logOneTail: number) => Math.min(0, Math.LN2 + logOneTail);

/** Fisher's exact test, with the nearer tail doubled. It holds for three failures as for three thousand. */
export function logChanceOfShares(one: Share, other: Share): number {
  const [high, low] = one.count * other.total >= other.count * one.total ? [one, other] : [other, one];
  const hits = high.count + low.count;
  const logObserved =
    logChoose(high.total, high.count) + logChoose(low.total, low.count) - logChoose(high.total + low.total, hits);
  let [term, tail] = [1, 1];
  for (let count = high.count; term > tail * Number.EPSILON; count++) {
    term *= ((high.total - count) * (hits - count)) / ((count + 1) * (low.total - hits + count + 1));
    tail += term;
  }
  return bothTails(logObserved + Math.log(tail));
}

/** Abramowitz and Stegun, 26.2.17. */
const TAIL_TERMS = [0.31938153, -0.356563782, 1.781477937, -1.821255978, 1.330274429];

function logNormalTail(z: number): number {
  const t = 1 / (1 + 0.2316419 * z);
  const series = TAIL_TERMS.reduce((sum, term, power) => sum + term * t ** (power + 1), 0);
  return Math.log(series) - z ** 2 / 2 - LOG_ROOT_TWO_PI;
}

/** Welch's test, with t turned into a normal score by Wallace's formula. Each side needs two values. */
export function logChanceOfMeans(one: Moments, other: Moments): number {
  if (one.mean === other.mean) return 0;
  const [a, b] = [one.m2 / (one.n - 1) / one.n, other.m2 / (other.n - 1) / other.n];
  // Each side repeats one value, and the two differ: as sure as a perfect split of shares.
  if (a + b === 0) return logChanceOfShares({ count: one.n, total: one.n }, { count: 0, total: other.n });
  const degrees = 1 / ((a / (a + b)) ** 2 / (one.n - 1) + (b / (a + b)) ** 2 / (other.n - 1));
  const tSquared = (one.mean - other.mean) ** 2 / (a + b);
  const z = ((8 * degrees + 1) / (8 * degrees + 3)) * Math.sqrt(degrees * Math.log1p(tSquared / degrees));
  return bothTails(logNormalTail(z));
}
