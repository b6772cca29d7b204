/** Not a multiple of a frame, so that values fall on every part of one. */
export const PACE_MS = 23;
/** Values a second. */
export const FLOOD_RATE = 10_000;

/** A live value that carries its number and the time at which it was set. */
export function stamp(index: number): string {
  return `${index}@${performance.timeOrigin + performance.now()}`;
}
