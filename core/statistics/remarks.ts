import type { Capability, ValuesLeftOut } from "../api/analytics-figures.ts";
import { countOf, formatNumber } from "../display/format-number.ts";
import { ENOUGH_VALUES } from "./capability.ts";

function ofState({ state, n, mean }: Capability): string | false {
  return {
    no_values: "There are no finite values, so there is nothing to compute.",
    one_value: "There is one value, and variation takes at least two.",
    no_variation: `No variation: all ${countOf(n, "value")} are ${formatNumber(mean ?? 0)}, so there are no indices. The instrument may be too coarse to show any.`,
    no_limits: "There are no numeric limits, so there are no indices.",
    one_limit: "There is one limit, so Cp and Pp are undefined. Cpk and Ppk are of that side.",
    complete: false as const,
  }[state];
}

/** What a reader must know before trusting the figures, as sentences. */
export function remarksOn(capability: Capability, leftOut: ValuesLeftOut): string[] {
  const without = (count: number, why: string) => count > 0 && `Left out: ${countOf(count, "value")} ${why}.`;
  const isFew = capability.cpk !== null && capability.n < ENOUGH_VALUES;
  return [
    ofState(capability),
    isFew && `With only ${countOf(capability.n, "value")}, trust the intervals rather than the indices.`,
    without(leftOut.non_finite, "of NaN or infinity"),
    without(leftOut.not_numeric, "with no number"),
    without(leftOut.other_units, "in another unit of measure than the latest"),
    without(leftOut.other_limits, "judged by other limits than the latest"),
  ].filter((remark) => remark !== false);
}
