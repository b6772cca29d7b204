import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import { stationFolder } from "../../station-agent/agent/station-folder.ts";
import type { StartOptions } from "../../station-agent/engine/contract.ts";
import { readCredential } from "../../station-agent/link/enrolment.ts";
import { prepareUpload, type UploadSummary } from "../../station-agent/link/upload-now.ts";
import type { CommandIo } from "../command.ts";
import { inert } from "../output/paint.ts";
import { chosenLogin } from "../server/connection.ts";
import type { RunInput } from "./input.ts";
import type { Prepared } from "./prepare.ts";

export interface Delivery {
  gate: StartOptions["gate"];
  /** Sends what is waiting without holding up the next unit. */
  sendSoon(): void;
  /** Sends the rest, and says how it went. */
  finish(): Promise<UploadSummary>;
}

function summaryLines({ url, delivered, queued, parked, error }: UploadSummary): string[] {
  const waiting = `${queued} start(s) wait in the outbox for the next --upload or the station agent.`;
  return [
    ...(delivered > 0 ? [`Uploaded ${delivered} run(s) to ${url}.`] : []),
    ...(queued > 0 ? [`${error?.message ?? ""} ${waiting}`.trim()] : []),
    ...parked.map((run) => `The server refused the run of ${run.serial_number}, which is parked: ${run.reason}`),
  ];
}

/** An enrolled folder's outbox belongs to its station's server, and a login must not carry it off to another. */
async function chooseServer(dataFolder: string, profile: string | undefined): Promise<{ url: string; key: string }> {
  const credential = await readCredential(stationFolder(dataFolder));
  if (credential && profile === undefined) return { url: credential.server_url, key: credential.key };
  if (credential) {
    throw new JiglineError("invalid_argument", `This data folder is a station of ${credential.server_url}.`, {
      argument: "--profile",
      suggestion: "Leave out --profile, or name another folder with --data.",
    });
  }
  return chosenLogin(dataFolder, profile).catch((error: unknown) => {
    if (profile !== undefined || !isJiglineError(error, "not_logged_in")) throw error;
    throw new JiglineError(error.code, "--upload needs a server, and none is set up here.", {
      argument: "--upload",
      suggestion: error.suggestion,
    });
  });
}

/** `--upload`. A server that is away changes no verdict and no exit code: the runs stay in the outbox. */
export async function openDelivery(input: RunInput, io: CommandIo, { loaded, settings }: Prepared): Promise<Delivery> {
  const upload = await prepareUpload({
    dataFolder: io.dataFolder,
    procedure: loaded.procedure,
    settings,
    server: await chooseServer(io.dataFolder, input.profile),
  });
  let total: UploadSummary | undefined;
  let sending: Promise<unknown> | undefined;
  const send = async (): Promise<UploadSummary> => {
    const latest = await upload.deliver();
    const parked = [...(total?.parked ?? []), ...latest.parked];
    total = { ...latest, delivered: (total?.delivered ?? 0) + latest.delivered, parked };
    return total;
  };
  return {
    gate: upload.gate,
    sendSoon() {
      // What goes wrong here goes wrong again in `finish`, which reports it.
      sending ??= send()
        .catch(() => {})
        .finally(() => {
          sending = undefined;
        });
    },
    async finish() {
      await sending;
      const summary = await send().finally(upload.close);
      for (const line of summaryLines(summary)) io.say(inert(line));
      return summary;
    },
  };
}
