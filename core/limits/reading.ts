export interface AxisReading {
  /** A list or a typed array. */
  data?: unknown;
  aggregations?: Record<string, unknown>;
}

/**
 * All that a phase has set on one measurement in one attempt. Values come as the phase gave them: they may hold
 * non-finite numbers, big integers and typed arrays.
 */
export interface Reading {
  value?: unknown;
  aggregations?: Record<string, unknown>;
  x_axis?: AxisReading;
  /** By the key that the phase used. */
  y_axis?: Record<string, AxisReading>;
  /** For `dimensions`, in the order set: coordinates, then the value. The last for the same coordinates counts. */
  points?: unknown[][];
}
