import { statusOf } from "../../core/api/error-body.ts";
import { type FileImport, type ImportReport, type ImportRequest, importReport } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import { requireLink } from "../accounts/station-limits.ts";
import { found, invalid } from "../api/refusals.ts";
import { findUpload } from "../attachments/attachments.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import type { Transaction } from "../database/sql.ts";
import { storable } from "../database/storable.ts";
import { announceChange } from "../sockets/changes.ts";
import { type OpenedFile, openUpload } from "./read-upload.ts";
import type { Candidate } from "./reading.ts";
import { CandidateStore } from "./store-candidate.ts";

const LISTED = 1000;
const PROGRESS_MS = 300;

export interface ImportTask {
  id: string;
  actor: Actor;
  request: ImportRequest;
  /** For a route that takes one kind of file. */
  only?: OpenedFile["importer"];
  /** A station is reporting the run that it has just made. */
  live?: boolean;
}

export interface ImportResult {
  /** With every run's id. */
  report: ImportReport;
  /** What refused the file, or else the first run that could not be stored. */
  refusal?: JiglineError;
}

/** The file's fault or the request's. Anything else is the server's, and trying again may mend it. */
export function isRefusal(error: unknown): error is JiglineError {
  return isJiglineError(error) && statusOf(error.code) < 500;
}

/** Checks what the request names, and opens its entry in the list of imports. */
export async function registerImport(transaction: Transaction, actor: Actor, request: ImportRequest): Promise<string> {
  const { upload_id, procedure_id } = request;
  if (procedure_id) {
    found(await transaction.procedure.findUnique({ where: { id: procedure_id } }), "Procedure", procedure_id);
    await requireLink(transaction, actor, procedure_id);
  }
  const { name, sha256 } = await findUpload(transaction, actor, upload_id);
  const data = { attachment_id: upload_id, file_name: name, importer: "", state: "queued", ...createdBy(actor) };
  const { id } = await transaction.fileImport.create({ data });
  await audit(transaction, actor, "import.started", { id, name }, { sha256, procedure_id });
  return id;
}

class ImportRun implements ImportResult {
  readonly report = importReport.parse({});
  refusal: JiglineError | undefined;
  private importer = "";
  private savedAt = 0;

  constructor(
    private readonly context: ServerContext,
    private readonly task: ImportTask,
  ) {}

  async run(): Promise<void> {
    const { context, report, task } = this;
    try {
      const store = new CandidateStore(context, task.actor, task.request, task.live ?? false);
      for (const candidate of await this.read()) {
        if (context.stopping.aborted)
          throw new JiglineError("not_ready", "The server is stopping. Import the file again.");
        if (performance.now() - this.savedAt > PROGRESS_MS) await this.save("running");
        await this.store(store, candidate);
      }
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.refusal = error;
      report.error = [error.position?.line && `Line ${error.position.line}:`, describeError(error)]
        .filter(Boolean)
        .join(" ");
    }
    report.problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    if (report.run_ids.length === 0) await this.save("failed");
    else await this.save(report.refused > 0 || report.error ? "partial" : "done");
  }

  private async read(): Promise<Candidate[]> {
    const { actor, request, only, live } = this.task;
    const { importer, reading, spreadsheet } = await openUpload(this.context, actor, request);
    this.importer = importer;
    if (only && importer !== only)
      throw new JiglineError(
        "invalid_file",
        `The file is not ${only === "TABULAR" ? "a CSV or xlsx file" : "an OpenHTF record"}.`,
      );
    if (spreadsheet && !request.procedure_id)
      throw invalid("procedure_id", "A spreadsheet does not name its procedure: choose one to import it into.");
    await spreadsheet?.convert();
    const { candidates, problems } = reading;
    // A live client sends a record's attachments after it.
    const absent = candidates.flatMap(({ record, files = [] }) =>
      (record.attachments ?? []).filter(({ id, url }) => !url && !files.some((file) => file.id === id)),
    );
    for (const { name } of live ? [] : absent)
      reading.warn(`The file names the attachment "${name}" but does not hold it.`, "absent attachment");
    const total = candidates.length + problems.length;
    Object.assign(this.report, { total, refused: problems.length, problems, warnings: reading.warnings });
    return candidates;
  }

  private async store(store: CandidateStore, candidate: Candidate): Promise<void> {
    const { report } = this;
    try {
      const { id, created } = await store.store(candidate);
      report[created ? "created" : "existing"]++;
      report.run_ids.push(id);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.refusal ??= error;
      report.refused++;
      report.problems.push({
        line: candidate.line,
        serial_number: candidate.record.serial_number.slice(0, 200),
        message: describeError(error),
      });
    }
  }

  private async save(state: FileImport["state"]): Promise<void> {
    const { context, importer } = this;
    const { run_ids, problems } = this.report;
    const report = storable({ ...this.report, run_ids: run_ids.slice(0, LISTED), problems: problems.slice(0, LISTED) });
    // Letting go of the upload lets it be swept. An OpenHTF record holds its station's passwords.
    const attachment_id = state === "running" ? undefined : null;
    await context.db.fileImport.update({
      where: { id: this.task.id },
      data: { state, importer, report, attachment_id },
    });
    this.savedAt = performance.now();
    for (const topic of ["imports", "runs"]) announceChange(context, topic);
  }
}

/** Harmless to repeat, since each run has the same id every time. A refusal is in the result, and is not thrown. */
export async function runImport(context: ServerContext, task: ImportTask): Promise<ImportResult> {
  const run = new ImportRun(context, task);
  await run.run();
  return run;
}

/** For an import that the server's own trouble ended, and that nothing will take up again. */
export async function abandonImport({ db }: ServerContext, id: string): Promise<void> {
  const error = "The server could not finish this import. Import the file again: no run is stored twice.";
  await db.fileImport.updateMany({ where: { id }, data: { state: "failed", attachment_id: null, report: { error } } });
}
