import type { StartOptions } from "../../station-agent/engine/contract.ts";
import { prepareUpload, type UploadSummary } from "../../station-agent/link/upload-now.ts";
import type { CommandIo } from "../command.ts";
import { inert } from "../output/paint.ts";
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

/** `--upload`. A server that is away changes no verdict and no exit code: the runs stay in the outbox. */
export async function openDelivery(_input: RunInput, io: CommandIo, { loaded, settings }: Prepared): Promise<Delivery> {
  const upload = await prepareUpload({ dataFolder: io.dataFolder, procedure: loaded.procedure, settings });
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
