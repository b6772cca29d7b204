import { createHash } from "node:crypto";
import fs from "node:fs";
import { statusOf } from "../../core/api/error-body.ts";
import { isJiglineError, JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import type { ParkedRun } from "../../core/live/link.ts";
import type { RecordAttachment, StationRecord } from "../../core/run/record.ts";
import { digestHeader } from "../../procedure/content-digest.ts";
import type { Journal } from "../journal/journal.ts";
import type { ServerConnection } from "../link/connection.ts";
import { ProcedureIds } from "./procedure-ids.ts";

const LONGEST_REASON = 1000;

export type Delivery =
  | { result: "delivered"; runs: number }
  /** A process is still writing it. */
  | { result: "unfinished" }
  /** Sending the same again would be refused again. The execution's other runs are delivered. */
  | { result: "refused"; runs: ParkedRun[] }
  | { result: "failed"; error: unknown };

/** The one place that decides what is tried again. A 401 is the key's fault, and a 429 or a damaged body the moment's. */
function isRefusal(error: unknown): boolean {
  if (!isJiglineError(error) || error.code === "body_damaged") return false;
  const status = statusOf(error.code);
  return status >= 400 && status < 500 && ![401, 408, 429].includes(status);
}

function parked(run: Pick<ParkedRun, "id" | "serial_number" | "outcome">, error: unknown): ParkedRun {
  const reason = [messageOf(error), isJiglineError(error) && error.suggestion].filter(Boolean).join(" ");
  return {
    id: run.id,
    serial_number: run.serial_number.slice(0, LONGEST_REASON),
    outcome: run.outcome,
    parked_at: new Date().toISOString(),
    reason: reason.slice(0, LONGEST_REASON),
  };
}

/** Only an answer that repeats what was sent is the server's. A proxy may say 200 to anything. */
function requireEcho(matches: boolean, what: string): void {
  if (!matches) throw new JiglineError("server_unreachable", `The answer did not acknowledge ${what}.`);
}

/** Carries one execution's runs and attachments to the server. Every step is harmless to repeat. */
export class Courier {
  private readonly procedureIds: ProcedureIds;

  constructor(
    private readonly journal: Journal,
    private readonly server: Pick<ServerConnection, "client" | "url">,
  ) {
    this.procedureIds = new ProcedureIds(server.client);
  }

  /** Never rejects. */
  async deliver(executionId: string, signal?: AbortSignal): Promise<Delivery> {
    let records: StationRecord[] | undefined;
    try {
      records = (await this.journal.read(executionId))?.records;
    } catch (error) {
      if (isJiglineError(error, "not_found")) return { result: "delivered", runs: 0 };
      return { result: "refused", runs: [parked({ id: executionId, serial_number: "", outcome: null }, error)] };
    }
    if (!records) return { result: "unfinished" };
    try {
      const refused = await this.sendAll(executionId, records, signal);
      if (refused.length > 0) return { result: "refused", runs: refused };
      await this.journal.markDelivered(executionId);
      return { result: "delivered", runs: records.length };
    } catch (error) {
      return { result: "failed", error };
    }
  }

  /** Tells an outage from trouble with one run. */
  async serverAnswers(signal?: AbortSignal): Promise<boolean> {
    const page = await this.server.client.procedures.list({ limit: 1 }, { signal }).catch(() => undefined);
    return Array.isArray(page?.data);
  }

  /** Resolves to the runs that were refused, and rejects for anything worth trying again. */
  async sendAll(executionId: string, records: StationRecord[], signal?: AbortSignal): Promise<ParkedRun[]> {
    const refused: ParkedRun[] = [];
    for (const record of records) {
      const refuse = (error: unknown): void => {
        if (!isRefusal(error)) throw error;
        this.procedureIds.forget();
        if (refused.at(-1)?.id !== record.id) refused.push(parked(record, error));
      };
      const stored = await this.sendRun(record, signal).then(() => true, refuse);
      for (const attachment of stored ? record.attachments.filter(({ url }) => url === undefined) : []) {
        await this.sendAttachment(executionId, record.id, attachment, signal).catch(refuse);
      }
    }
    return refused;
  }

  private async sendRun(record: StationRecord, signal?: AbortSignal): Promise<void> {
    const procedure_id = await this.procedureIds.resolve(record, signal);
    const answer = await this.server.client.runs.create({ ...record, procedure_id }, { signal });
    requireEcho(answer?.id === record.id, `run ${record.id}`);
  }

  private async sendAttachment(executionId: string, runId: string, attachment: RecordAttachment, signal?: AbortSignal) {
    const { id, name, mimetype, phase_key } = attachment;
    const { client, url } = this.server;
    const file = this.journal.attachmentFile(executionId, id);
    const sha256 = await digestOf(file, name);
    const announcement = { id: runId, attachment_id: id, name, content_type: mimetype, phase_key };
    const { upload_url } = await client.runs.create_attachment(announcement, { signal });
    // Behind a proxy the server may not know the address by which this station reaches it.
    const address = url + upload_url.slice(upload_url.indexOf("/api/v2/"));
    const answer = await client.upload(address, await fs.openAsBlob(file), { signal, headers: digestHeader(sha256) });
    requireEcho(answer?.sha256 === sha256.toString("hex"), `the attachment ${name}`);
  }
}

async function digestOf(file: string, name: string): Promise<Buffer> {
  const hash = createHash("sha256");
  try {
    for await (const chunk of fs.createReadStream(file)) hash.update(chunk);
  } catch (cause) {
    if (systemCodeOf(cause) !== "ENOENT") throw cause;
    throw new JiglineError("file_unreadable", `The run is stored, but its attachment ${name} is not at ${file}.`);
  }
  return hash.digest();
}
