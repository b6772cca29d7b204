import type { Dice } from "./dice.ts";

/** Resolves, once the fault is over, to whether it struck anything. One that did not is not counted. */
export type Fault = (dice: Dice) => Promise<boolean>;

/** Faults that follow one another. Lanes run side by side, so the faults of different lanes overlap. */
export interface Lane {
  name: string;
  /** Before each fault. */
  pause(dice: Dice): Promise<unknown>;
  faults: Record<string, Fault>;
}

export class Tally {
  readonly counts: Record<string, number>;

  constructor(lanes: readonly Lane[]) {
    this.counts = Object.fromEntries(lanes.flatMap(({ faults }) => Object.keys(faults).map((name) => [name, 0])));
  }

  get total(): number {
    return Object.values(this.counts).reduce((sum, count) => sum + count, 0);
  }

  get missing(): string[] {
    return Object.keys(this.counts).filter((name) => this.counts[name] === 0);
  }

  count(name: string): void {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }
}

/** Deals the lane's faults like a pack of cards, so that even a short round has each of them. */
export async function runLane(lane: Lane, dice: Dice, isOver: () => boolean, struck: (name: string) => void) {
  while (!isOver()) {
    for (const [name, fault] of dice.shuffled(Object.entries(lane.faults))) {
      await lane.pause(dice);
      if (isOver()) return;
      if (await fault(dice)) struck(name);
    }
  }
}
