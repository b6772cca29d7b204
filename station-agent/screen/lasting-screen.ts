import type { ErrorFields } from "../../core/errors/error.ts";
import { type BrowserViewOptions, oneOffSource, serveOneOff } from "./one-off-screen.ts";
import type { ScreenServer } from "./screen-server.ts";
import type { ScreenListener, ScreenSource } from "./screen-source.ts";

/** The operator screen of `jigline run --watch`: one address that stays open while engines come and go. */
export class LastingScreen {
  private readonly listeners = new Set<ScreenListener>();
  private problem: ErrorFields | undefined;
  private shown: { source: ScreenSource; server?: ScreenServer } | undefined;

  /** Gives the address when this call opened the screen. */
  async show(options: BrowserViewOptions): Promise<string | undefined> {
    const source = oneOffSource(options);
    source.subscribe({
      viewChanged: () => this.announce(),
      events: (id, events) => {
        for (const listener of this.listeners) listener.events(id, events);
      },
    });
    const shown = Object.assign(this.shown ?? {}, { source }) as NonNullable<typeof this.shown>;
    this.shown = shown;
    this.report(undefined);
    if (shown.server) return undefined;
    shown.server = await serveOneOff(this.following(shown), options);
    return shown.server.url;
  }

  /** Why the saved procedure did not run. It takes the place of the last verdict, which no longer speaks for it. */
  report(problem: ErrorFields | undefined): void {
    this.problem = problem;
    this.announce();
  }

  async close(): Promise<void> {
    await this.shown?.server?.close();
  }

  private announce(): void {
    for (const listener of this.listeners) listener.viewChanged();
  }

  private following(shown: { source: ScreenSource }): ScreenSource {
    return {
      view: () => {
        const view = shown.source.view();
        if (!this.problem) return view;
        return { ...view, problem: this.problem, slots: view.slots.map((slot) => ({ ...slot, run: null })) };
      },
      runs: () => (this.problem ? [] : shown.source.runs()),
      procedureFolder: () => shown.source.procedureFolder(),
      command: (command, by) => shown.source.command(command, by),
      subscribe: (listener) => {
        this.listeners.add(listener);
        return () => this.listeners.delete(listener);
      },
    };
  }
}
