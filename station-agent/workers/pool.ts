import type { Child } from "./child.ts";

/** Warm processes of one kind. It never makes a caller wait for another: the engine decides how many run at once. */
export class Pool {
  private readonly idle: Child[] = [];
  /** Started ahead of need, and not yet promised to a caller. */
  private readonly starting: Promise<Child>[] = [];
  private busy = 0;

  constructor(private readonly start: () => Promise<Child>) {}

  async take(): Promise<Child> {
    let child = this.idle.pop();
    while (child && !child.alive) child = this.idle.pop();
    this.busy += 1;
    try {
      return child ?? (await (this.starting.shift() ?? this.start()));
    } catch (error) {
      this.busy -= 1;
      throw error;
    }
  }

  /** A spent process is killed with all that it started, and this resolves once it is dead. */
  async giveBack(child: Child): Promise<void> {
    child.listen(undefined);
    this.busy -= 1;
    if (child.alive && !child.spent) this.idle.push(child);
    else await child.kill();
  }

  async warm(count: number): Promise<void> {
    while (this.idle.length + this.starting.length + this.busy < count) this.startAhead();
    await Promise.all(this.starting);
  }

  private startAhead(): void {
    const started = this.start();
    const settle = (child?: Child): void => {
      const index = this.starting.indexOf(started);
      if (index < 0) return;
      this.starting.splice(index, 1);
      if (child) this.idle.push(child);
    };
    this.starting.push(started);
    started.then(settle, () => settle());
  }
}
