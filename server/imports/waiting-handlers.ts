/** TofuPilot's import routes, which answer once the runs are stored. */
import type { ImportRequest } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { invalid } from "../api/refusals.ts";
import { unsupportedImporter } from "./other-formats.ts";
import { abandonImport, type ImportTask, isRefusal, registerImport, runImport } from "./run-import.ts";

/** Throws unless at least one run is stored. */
async function importNow({ context, actor }: Call, request: ImportRequest, kind: Pick<ImportTask, "only" | "live">) {
  const file_import_id = await context.db.$transaction((transaction) => registerImport(transaction, actor, request));
  const { report, refusal } = await runImport(context, { id: file_import_id, actor, request, ...kind }).catch(
    async (error) => {
      await abandonImport(context, file_import_id);
      throw error;
    },
  );
  const { run_ids: ids, ...counts } = report;
  const [id] = ids;
  if (id) return { id, ids, file_import_id, ...counts };
  if (report.error)
    throw new JiglineError(refusal?.code ?? "invalid_file", report.error, { position: refusal?.position });
  const [{ line, message } = { message: "The file holds no run." }] = report.problems;
  throw new JiglineError(refusal?.code ?? "invalid_file", line ? `Line ${line}: ${message}` : message);
}

function importOpenHtf(call: Call, importer: string, request: ImportRequest, live = false) {
  if (importer.toUpperCase() !== "OPENHTF") throw unsupportedImporter(importer);
  return importNow(call, request, { only: "OPENHTF", live });
}

export const waitingImportHandlers = {
  async "imports.structured"(call, { items, procedure_id }) {
    const results = [];
    for (const { upload_id, importer } of items) {
      try {
        const { id, ids, warnings, problems } = await importOpenHtf(call, importer, {
          upload_id,
          procedure_id,
          announce: false,
        });
        results.push({ upload_id, success: problems.length === 0, id, ids, warnings, error: problems[0]?.message });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        results.push({ upload_id, success: false, error: describeError(error) });
      }
    }
    return { results };
  },

  "imports.tabular"(call, request) {
    if (!request.mapping && !request.template_id) throw invalid("mapping", "mapping or template_id is required.");
    return importNow(call, { ...request, announce: false }, { only: "TABULAR" });
  },

  async "v1.import"(call, { upload_id, importer }) {
    const { id, created, warnings, problems } = await importOpenHtf(
      call,
      importer,
      { upload_id, announce: true },
      true,
    );
    const url = `${call.origin}/runs/${id}`;
    const message = `${created > 0 ? "Run imported" : "Run already imported"}: ${url}`;
    return { id, url, message, warnings: [...warnings, ...problems.map((problem) => problem.message)] };
  },
} satisfies Handlers;
