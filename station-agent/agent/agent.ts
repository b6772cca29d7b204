import type { Assignment } from "../../core/live/link.ts";
import { lockFolder } from "../../procedure/folder-lock.ts";
import { Journal } from "../journal/journal.ts";
import { connectTo, type ServerConnection } from "../link/connection.ts";
import { type EnrolmentFlags, settleCredential } from "../link/enrolment.ts";
import { Link } from "../link/link.ts";
import { reportOf } from "../link/report.ts";
import { Courier } from "../outbox/courier.ts";
import { Outbox } from "../outbox/outbox.ts";
import { Parking } from "../outbox/parking.ts";
import { Pairing } from "../screen/pairing.ts";
import { type ScreenAddress, type ScreenServer, startScreenServer } from "../screen/screen-server.ts";
import { Catalogue } from "./catalogue.ts";
import { Memory } from "./memory.ts";
import type { OpenSource, SourceHost } from "./procedure-source.ts";
import { Requirements } from "./requirements.ts";
import { ResultCache } from "./result-cache.ts";
import { type LoadedSettings, loadStationSettings } from "./settings-file.ts";
import { Station } from "./station.ts";
import { stationFolder } from "./station-folder.ts";

const LAST_UPLOADS_MS = 2000;
const PREFETCH_EVERY_MS = 30_000;

export interface AgentOptions extends ScreenAddress, EnrolmentFlags {
  dataFolder: string;
  sources: readonly OpenSource[];
  /** In place of station.yaml's. */
  plugTags?: string[];
  say(line: string): void;
}

export interface Agent extends ScreenServer {
  station: Station;
}

interface Parts {
  folder: string;
  loaded: LoadedSettings;
  server: SourceHost["server"];
  memory: Memory;
  catalogue: Catalogue;
  outbox: Outbox;
  requirements: Requirements;
  station: Station;
  link?: Link;
}

/** What has to be undone, in the reverse of the order that it was done in. */
type Undo = (() => unknown)[];

async function connect(options: AgentOptions, folder: string, { settings }: LoadedSettings): Promise<Parts["server"]> {
  const credential = await settleCredential(folder, options, settings.network);
  if (!credential) return undefined;
  return { ...connectTo(credential.server_url, credential.key, settings.network), signingKey: credential.signing_key };
}

async function assemble(options: AgentOptions, undo: Undo): Promise<Parts> {
  const { dataFolder, plugTags, say } = options;
  const folder = stationFolder(dataFolder);
  undo.push(await lockFolder(folder, "station agent"));
  const loaded = { ...(await loadStationSettings(dataFolder)), ...(plugTags && { plugTags }) };
  const [memory, cache, parking] = await Promise.all([
    Memory.open(folder),
    ResultCache.open(folder),
    Parking.open(folder),
  ]);
  const server = await connect(options, folder, loaded);
  const journal = new Journal(dataFolder);
  const catalogue = new Catalogue();
  const outbox: Outbox = new Outbox({
    journal,
    parking,
    courier: server && new Courier(journal, server),
    keep: loaded.settings.keep,
    unitUnderTest: () => station.isTesting,
    changed: () => station.changed(),
    say,
  });
  const hasUndelivered = (): boolean => outbox.queuedRuns > 0 || outbox.parkedRuns().length > 0;
  const requirements = new Requirements({ cache, client: server?.client, hasUndelivered });
  const linkState = () => parts.link?.state ?? (server ? "away" : "none");
  const station: Station = new Station({ catalogue, memory, journal, loaded, outbox, requirements, linkState, say });
  const parts: Parts = { folder, loaded, server, memory, catalogue, outbox, requirements, station };
  undo.push(() => Promise.all([memory.save(), cache.flush(), server?.close()]));
  return parts;
}

function openLink(parts: Parts, server: ServerConnection, say: AgentOptions["say"]): Link {
  const { station, outbox, catalogue, memory } = parts;
  const linksOf = (assignment?: Assignment): string =>
    assignment?.procedures.map(({ id, name }) => id + name).join() ?? "";
  return new Link({
    server,
    station,
    say,
    report: () => reportOf(station, outbox.parkedRuns(), catalogue.reports(station.inUse)),
    stateChanged: () => {
      if (parts.link?.state === "connected") outbox.tryNow();
      station.changed();
    },
    handlers: {
      start_unit: (message) => station.startUnit(message),
      retry_parked: ({ run_ids }) => outbox.retryParked(run_ids),
      assignment: (assignment) => {
        // The usual reason for a refusal is a missing link.
        if (linksOf(assignment) !== linksOf(memory.values.assignment)) void outbox.retryParked();
        memory.remember({ assignment });
        catalogue.assign(assignment.procedures);
        station.changed();
      },
    },
  });
}

function keepPrefetching({ catalogue, requirements }: Parts): () => void {
  const prefetch = (): void => {
    const required = new Set(catalogue.offers().flatMap(({ procedure }) => procedure.requires));
    // An outage is reported by the link, and the next round makes up for this one.
    requirements.prefetch([...required]).catch(() => {});
  };
  const timer = setInterval(prefetch, PREFETCH_EVERY_MS);
  prefetch();
  return () => clearInterval(timer);
}

async function bringUp(options: AgentOptions, undo: Undo): Promise<Omit<Agent, "close">> {
  const parts = await assemble(options, undo);
  const { folder, server, station, catalogue, outbox, memory, loaded } = parts;
  const { host, port, say } = options;
  let screen: ScreenServer | undefined;
  let isUp = false;
  // Screens and the server stay in touch until the last teardown has ended and its run has had a chance to leave.
  undo.push(
    () => Promise.all([screen?.close(), parts.link?.close(), catalogue.close()]),
    () => outbox.close(isUp ? LAST_UPLOADS_MS : 0),
    () => station.close(),
  );
  const changed = (): void => void (isUp && station.refresh());
  for (const open of options.sources)
    catalogue.add(await open({ folder, server, say, changed, inUse: () => station.inUse }));
  if (memory.values.assignment) catalogue.assign(memory.values.assignment.procedures);
  const recovered = await outbox.survey();
  await station.refresh();
  for (const { state } of recovered) station.showRecovered(state);
  const names = loaded.settings.network.host_names;
  screen = await startScreenServer(station, { host, port, names, pairing: await Pairing.keptIn(folder) });
  isUp = true;
  changed();
  outbox.start();
  parts.link = server && openLink(parts, server, say);
  undo.push(keepPrefetching(parts));
  return { ...screen, station };
}

/** Starts the agent. It needs the server only to enrol. */
export async function startAgent(options: AgentOptions): Promise<Agent> {
  const undo: Undo = [];
  const close = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    return { ...(await bringUp(options, undo)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
