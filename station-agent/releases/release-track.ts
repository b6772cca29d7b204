import { shortId } from "../../core/deployments/wording.ts";
import { type ErrorFields, errorFields } from "../../core/errors/error.ts";
import type { DesiredDeployment, ReleaseReport } from "../../core/live/link.ts";
import type { Offer, SourceHost } from "../agent/procedure-source.ts";
import { prepareRelease, type Release, type Shelf } from "./prepare-release.ts";
import { readHistory, removeAllBut, withNewest, writeHistory } from "./release-history.ts";

const RETRY_MS = { unreachable: { first: 1000, longest: 30_000 }, other: { first: 10_000, longest: 600_000 } };

interface Failure {
  deploymentId: string;
  error: ErrorFields;
  tries: number;
}

/** One procedure's releases: it brings the station to the pinned one, and keeps the last good one until then. */
export class ReleaseTrack {
  private ready: Release | undefined;
  private readonly releases = new WeakMap<Offer, Release>();
  private history: DesiredDeployment[] = [];
  private pinned: DesiredDeployment | null | undefined;
  private failure: Failure | undefined;
  /** The engine would not open it. The cause is in the station's settings, which only a restart reads again. */
  private refusedId: string | undefined;
  private preparing = new AbortController();
  private work: Promise<void> = Promise.resolve();
  private retryTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly shelf: Shelf,
    private readonly host: SourceHost,
  ) {}

  get offer(): Offer | undefined {
    return this.pinned === null ? undefined : this.ready?.offer;
  }

  get problem(): ErrorFields | undefined {
    const failure = this.failureOfPinned();
    if (!failure) return undefined;
    const { error, deploymentId } = failure;
    return { ...error, message: `Deployment ${shortId(deploymentId)} cannot be used. ${error.message}` };
  }

  /** Takes up the release that the station last had, with no need of the server. */
  async restore(): Promise<void> {
    this.history = await readHistory(this.shelf.folder);
    const [last] = this.history;
    if (last) await this.adopt(last, false).catch((error: unknown) => this.noteFailure(last, errorFields(error)));
  }

  pin(deployment: DesiredDeployment | null): void {
    if (this.pinned === undefined || deployment?.id !== this.pinned?.id) {
      // A rollback must not wait for the download that it makes pointless.
      this.preparing.abort();
      this.refusedId = undefined;
    }
    this.pinned = deployment;
    this.queue(() => this.catchUp());
  }

  refuse(offer: Offer, error: ErrorFields): void {
    const refused = this.releases.get(offer)?.deployment;
    if (!refused) return;
    this.refusedId = refused.id;
    this.noteFailure(refused, error);
    this.queue(async () => {
      const earlier = this.releaseInUse()?.deployment ?? this.history[1];
      if (earlier && this.ready?.deployment.id === refused.id && this.refusedId === refused.id) {
        await this.adopt(earlier, false);
      }
    });
  }

  report(inUse: Offer | undefined): ReleaseReport | undefined {
    const { pinned, refusedId, offer } = this;
    const running = inUse && this.releases.get(inUse)?.deployment.id;
    const offered = offer?.deploymentId === refusedId ? undefined : offer?.deploymentId;
    const report = { procedure_id: this.shelf.procedureId, active_deployment_id: running ?? offered ?? null };
    if (!pinned || pinned.id === report.active_deployment_id) return report.active_deployment_id ? report : undefined;
    const error = this.failureOfPinned()?.error;
    const waiting = offered === pinned.id ? "staged" : "preparing";
    const text = error && [error.message, error.suggestion].filter(Boolean).join(" ");
    return { ...report, pending: { deployment_id: pinned.id, state: error ? "failed" : waiting, error: text } };
  }

  async close(): Promise<void> {
    this.pinned = undefined;
    this.preparing.abort();
    await this.work;
    clearTimeout(this.retryTimer);
  }

  private failureOfPinned(): Failure | undefined {
    const isCured = this.failure?.deploymentId === this.releaseInUse()?.deployment.id;
    return this.failure?.deploymentId === this.pinned?.id && !isCured ? this.failure : undefined;
  }

  private releaseInUse(): Release | undefined {
    const offer = this.host.inUse();
    return offer && this.releases.get(offer);
  }

  private openReleases(): Release[] {
    return [this.ready ?? [], this.releaseInUse() ?? []].flat();
  }

  private queue(step: () => Promise<void>): void {
    this.work = this.work
      .then(step)
      .catch((error: unknown) => this.host.say(`The releases could not be updated: ${errorFields(error).message}`));
  }

  private async catchUp(): Promise<void> {
    clearTimeout(this.retryTimer);
    const { pinned } = this;
    if (pinned === null) return this.forget();
    if (!pinned || pinned.id === this.ready?.deployment.id || pinned.id === this.refusedId) return;
    try {
      await this.adopt(pinned, true);
      this.host.say(`Deployment ${shortId(pinned.id)} of ${this.ready?.offer.procedure.name} is verified and ready.`);
    } catch (error) {
      if (this.preparing.signal.aborted) return;
      this.retryLater(this.noteFailure(pinned, errorFields(error)));
    }
    await removeAllBut(this.shelf.folder, [...this.history, ...this.openReleases().map((open) => open.deployment)]);
  }

  private async adopt(deployment: DesiredDeployment, mayDownload: boolean): Promise<void> {
    this.preparing = new AbortController();
    const { signal } = this.preparing;
    const release = await prepareRelease(this.shelf, deployment, { signal, mayDownload, open: this.openReleases() });
    signal.throwIfAborted();
    const history = withNewest(this.history, deployment);
    if (this.history[0]?.id !== deployment.id) await writeHistory(this.shelf.folder, history);
    this.history = history;
    this.releases.set(release.offer, release);
    this.ready = release;
    if (this.failure?.deploymentId === deployment.id) this.failure = undefined;
    this.host.changed();
  }

  private async forget(): Promise<void> {
    this.ready = undefined;
    this.host.changed();
    if (this.history.length > 0) await writeHistory(this.shelf.folder, []);
    this.history = [];
    await removeAllBut(
      this.shelf.folder,
      this.openReleases().map((open) => open.deployment),
    );
  }

  private noteFailure({ id }: DesiredDeployment, error: ErrorFields): Failure {
    const earlier = this.failure?.deploymentId === id ? this.failure : undefined;
    if (earlier?.error.message !== error.message) {
      this.host.say(`Deployment ${shortId(id)} cannot be used. ${error.message}`);
    }
    this.failure = { deploymentId: id, error, tries: (earlier?.tries ?? 0) + 1 };
    this.host.changed();
    return this.failure;
  }

  private retryLater({ error, tries }: Failure): void {
    const isOutage = ["server_unreachable", "not_ready", "database_unreachable"].includes(error.code);
    const { first, longest } = isOutage ? RETRY_MS.unreachable : RETRY_MS.other;
    const delay = Math.min(longest, first * 2 ** (tries - 1));
    this.retryTimer = setTimeout(() => this.queue(() => this.catchUp()), delay).unref();
  }
}
