import { request } from "undici";
import { errorFields } from "../../core/errors/error.ts";
import { loadStationSettings } from "../../station-agent/agent/settings-file.ts";
import { stationFolder } from "../../station-agent/agent/station-folder.ts";
import { connectTo, type ServerConnection } from "../../station-agent/link/connection.ts";
import { readCredential } from "../../station-agent/link/enrolment.ts";
import { chosenLogin } from "../server/connection.ts";
import { readProfiles } from "../server/profiles.ts";
import { type Finding, ok, problem, warning } from "./finding.ts";

const WAIT_MS = 10_000;
/** The Date header has whole seconds, so a smaller difference means nothing. */
const TOLERATED_SKEW_S = 5;

interface Target {
  connection: ServerConnection;
  whoAmI(signal: AbortSignal): Promise<string>;
  whenRefused: string;
}

/** A station's own credential comes first, unless a profile is named. */
async function findTarget(dataFolder: string, profile: string | undefined): Promise<Target | undefined> {
  const { network } = (await loadStationSettings(dataFolder)).settings;
  const credential = profile ? undefined : await readCredential(stationFolder(dataFolder));
  if (credential) {
    const connection = connectTo(credential.server_url, credential.key, network);
    return {
      connection,
      whoAmI: async (signal) => `the station ${(await connection.client.stations.get_current({}, { signal })).name}`,
      whenRefused: 'Enrol again with a new token from "jigline stations token".',
    };
  }
  const hasLogin = profile || process.env.JIGLINE_SERVER || (await readProfiles(dataFolder)).profiles.length > 0;
  if (!hasLogin) return undefined;
  const { url, key } = await chosenLogin(dataFolder, profile);
  const connection = connectTo(url, key, network);
  return {
    connection,
    whoAmI: async (signal) => (await connection.client.account.get({}, { signal })).user.email,
    whenRefused: 'Make a new API key in the dashboard, and run "jigline login" again.',
  };
}

export function judgeClock(aheadMs: number): Finding {
  const apart = Math.round(Math.abs(aheadMs) / 1000);
  if (apart <= TOLERATED_SKEW_S) return ok("Clock", `Within ${TOLERATED_SKEW_S} s of the server's`);
  const message = `This machine's clock is ${apart} s ${aheadMs > 0 ? "ahead of" : "behind"} the server's.`;
  return problem(
    "Clock",
    message,
    'Runs are ordered by it. Turn on time sync on both, as with "timedatectl set-ntp true".',
  );
}

async function checkClock({ url, dispatcher }: ServerConnection, signal: AbortSignal): Promise<Finding> {
  const { headers, body } = await request(`${url}/healthz`, { dispatcher, signal });
  const aheadMs = Date.now() - Date.parse(String(headers.date));
  await body.dump();
  return Number.isNaN(aheadMs) ? clockUnchecked("The server's answer has no date") : judgeClock(aheadMs);
}

function clockUnchecked(why: string): Finding {
  return warning(
    "Clock",
    `${why}, so ${new Date().toISOString()} was not checked.`,
    "Compare it with a clock that you trust.",
  );
}

/** The server, and this machine's clock against the server's. */
export async function checkServer(dataFolder: string, profile: string | undefined): Promise<Finding[]> {
  let target: Target | undefined;
  try {
    target = await findTarget(dataFolder, profile);
    if (!target) {
      const cure = 'Run "jigline login URL", or enrol with "jigline station --server URL --token T".';
      return [
        warning("Server", "None is set up here; local runs need none.", cure),
        clockUnchecked("There is no server"),
      ];
    }
    const signal = AbortSignal.timeout(WAIT_MS);
    const server = ok("Server", `${target.connection.url}, as ${await target.whoAmI(signal)}`);
    return [server, await checkClock(target.connection, signal)];
  } catch (error) {
    const {
      code,
      message,
      suggestion = "Check the address, the network and that the server runs.",
    } = errorFields(error);
    const cure = code === "unauthenticated" && target ? target.whenRefused : suggestion;
    return [problem("Server", message, cure), clockUnchecked("The server could not be asked")];
  } finally {
    await target?.connection.close();
  }
}
