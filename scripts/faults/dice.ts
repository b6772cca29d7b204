import { createHash } from "node:crypto";

/** Each lane of faults has dice of its own, so that what one lane draws does not depend on the others' timing. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: string) {}

  /** From `least` up to `most`, both included. */
  between(least: number, most: number): number {
    const drawn = createHash("sha256")
      .update(`${this.seed}/${this.throws++}`)
      .digest()
      .readUInt32BE();
    return least + (drawn % (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[this.between(0, Math.max(0, items.length - 1))];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.between(0, left.length - 1), 1));
  }
}
