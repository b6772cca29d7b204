import { JiglineError } from "../../core/errors/error.ts";
import { type FromAgent, SCREEN_LEASE_MS, type ToAgent } from "../../core/live/link.ts";
import { Feed } from "../screen/feed.ts";
import type { ScreenSource } from "../screen/screen-source.ts";

const MOST_REMOTE_SCREENS = 50;

/** The screens that watch through the server. With none, nothing of a run crosses the link. */
export class RemoteScreens {
  private readonly screens = new Map<string, { feed: Feed; lease: NodeJS.Timeout }>();

  constructor(
    private readonly source: ScreenSource,
    private readonly send: (message: FromAgent<"screen_update">) => Promise<unknown>,
  ) {}

  /** The lease ends a feed whose server died without closing it. */
  open({ screen, ...access }: ToAgent<"open_screen">): void {
    if (this.screens.get(screen)?.lease.refresh()) return;
    if (this.screens.size >= MOST_REMOTE_SCREENS) {
      throw new JiglineError("too_large", `At most ${MOST_REMOTE_SCREENS} screens can watch one station.`);
    }
    const feed = new Feed(this.source, access, (update) => this.send({ screen, update }));
    this.screens.set(screen, { feed, lease: setTimeout(() => this.close(screen), SCREEN_LEASE_MS) });
  }

  close(screen: string): void {
    const entry = this.screens.get(screen);
    entry?.feed.close();
    clearTimeout(entry?.lease);
    this.screens.delete(screen);
  }

  closeAll(): void {
    for (const screen of this.screens.keys()) this.close(screen);
  }
}
