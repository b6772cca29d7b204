const POINT_BYTES = 8;

export type NonFinite = "NaN" | "Infinity" | "-Infinity";

/** A number, or the text that stands for one that JSON cannot write. */
export function isNumeric(value: unknown): value is number | NonFinite {
  return typeof value === "number" || value === "NaN" || value === "Infinity" || value === "-Infinity";
}

export function asJsonNumber(value: number): number | NonFinite {
  return Number.isFinite(value) ? value : (String(value) as NonFinite);
}

export function packSeries(points: readonly unknown[]): Buffer {
  const packed = Buffer.allocUnsafe(points.length * POINT_BYTES);
  const view = new DataView(packed.buffer, packed.byteOffset);
  for (let index = 0; index < points.length; index++) view.setFloat64(index * POINT_BYTES, Number(points[index]), true);
  return packed;
}

export function unpackSeries(packed: Uint8Array): (number | NonFinite)[] {
  const view = new DataView(packed.buffer, packed.byteOffset);
  const points = new Array<number | NonFinite>(packed.length / POINT_BYTES);
  for (let index = 0; index < points.length; index++)
    points[index] = asJsonNumber(view.getFloat64(index * POINT_BYTES, true));
  return points;
}
