import type { Json } from "./json.ts";
import type { CodeRef, Named } from "./procedure.ts";

export const OPERATORS = ["==", "!=", ">", ">=", "<", "<=", "in", "not in", "matches"] as const;
export type Operator = (typeof OPERATORS)[number];

/** One limit: an `operator` with its `expected_value`, a custom `check`, or a preset `outcome`. */
export interface Validator {
  operator?: Operator;
  expected_value?: Json;
  /** The other reading of `1.10` or of a CSV cell, as text or as a number. The measured value's type picks. */
  expected_alternative?: Json;
  check?: CodeRef;
  outcome?: "PASS" | "FAIL";
  /** Display text. */
  expression?: string;
  /** False marks a marginal limit: breaking it flags the value and does not fail it. */
  is_decisive: boolean;
}

export interface Aggregation {
  type: string;
  unit?: string;
  validators: Validator[];
  /** Used when the phase sets none. */
  value?: Json;
  outcome?: "PASS" | "FAIL";
}

export interface Axis {
  key: string;
  legend: string;
  unit?: string;
  description?: string;
  validators: Validator[];
  aggregations: Aggregation[];
  /** Used when the phase sets none. */
  data?: (number | string)[];
}

/** One coordinate of a series that is filled point by point. */
export interface Dimension {
  key: string;
  name: string;
  unit?: string;
}

export interface Measurement extends Named {
  key: string;
  unit?: string;
  title?: string;
  /** With `min`, `max`, `equals`, `matches`, `nominal` and the marginal limits expanded. */
  validators: Validator[];
  aggregations: Aggregation[];
  x_axis?: Axis;
  y_axis?: Axis[];
  dimensions?: Dimension[];
  transform?: CodeRef;
  precision?: number;
  stop_on_fail?: boolean;
}
