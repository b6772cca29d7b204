import { pack } from "../workers/packing.ts";

const fingerprint = (value: unknown): string => JSON.stringify(pack(value));

/**
 * Catches `measurements.faults.push("short")`, which no assignment announces. Unnoticed, it would leave an empty list
 * to be judged, and a bad unit would pass.
 */
export class InPlaceEdits {
  private readonly recorded = new Map<unknown, { resend(): void; before?: string }>();

  /** `value` is what a measurement or an axis reads back as. It takes the place of `replaced`. */
  hold(value: unknown, replaced: unknown, resend: () => void): void {
    this.recorded.delete(replaced);
    if (typeof value === "object" && value !== null) this.recorded.set(value, { resend });
  }

  /** Only a value that the phase has read back can have changed, so the others cost nothing. */
  handOut<Value>(value: Value): Value {
    const held = this.recorded.get(value);
    if (held) held.before ??= fingerprint(value);
    return value;
  }

  resendChanged(): void {
    for (const [value, { resend, before }] of this.recorded) {
      if (before !== undefined && before !== fingerprint(value)) resend();
    }
  }
}
