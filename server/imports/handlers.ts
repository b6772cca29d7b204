import { columnMapping } from "../../core/api/column-mapping.ts";
import { type FileImport, importReport, importState } from "../../core/api/imports.ts";
import { requireUser } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { literally } from "../database/conditions.ts";
import type { FileImport as ImportRow } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import { enqueue } from "../jobs/job.ts";
import { importJob } from "./import-job.ts";
import { previewImport } from "./preview.ts";
import { registerImport } from "./run-import.ts";
import { waitingImportHandlers } from "./waiting-handlers.ts";

function outputOf({ id, file_name, importer, state, report, created_at }: ImportRow): FileImport {
  return {
    id,
    file_name,
    importer,
    state: importState.parse(state),
    created_at: created_at.toISOString(),
    ...importReport.parse(report),
  };
}

export const importHandlers = {
  ...waitingImportHandlers,

  "imports.preview": previewImport,

  "imports.start": ({ context, actor }, request) =>
    context.db.$transaction(async (transaction) => {
      const { credential: _credential, ...user } = requireUser(actor);
      const id = await registerImport(transaction, actor, request);
      await enqueue(transaction, importJob, { id, actor: user, request });
      return { id };
    }),

  "imports.get": async ({ context }, { id }) =>
    outputOf(found(await context.db.fileImport.findUnique({ where: { id } }), "Import", id)),

  async "imports.list"({ context }, { states, search_query = "", ...paging }) {
    const rows = await context.db.fileImport.findMany({
      where: { state: states && { in: states }, file_name: { contains: literally(search_query), mode: "insensitive" } },
      orderBy: [{ created_at: "desc" }, { id: "desc" }],
      ...pageWindow(paging),
    });
    return pageFrom(
      rows.map(outputOf).map(({ problems, warnings, run_ids, ...summary }) => summary),
      paging,
    );
  },

  async "imports.list_templates"({ context }) {
    const rows = await context.db.importTemplate.findMany({ orderBy: { name: "asc" } });
    return { data: rows.map(({ mapping, ...row }) => ({ ...wired(row), mapping: columnMapping.parse(mapping) })) };
  },

  "imports.save_template": ({ context, actor }, { name, mapping }) =>
    context.db.$transaction(async (transaction) => {
      const { id } = await transaction.importTemplate.upsert({
        where: { name },
        create: { name, mapping },
        update: { mapping },
      });
      await audit(transaction, actor, "import_template.saved", { id, name }, { mapping });
      return { id };
    }),

  "imports.delete_template": ({ context, actor }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const template = found(await transaction.importTemplate.findUnique({ where: { id } }), "Import template", id);
      await transaction.importTemplate.delete({ where: { id } });
      await audit(transaction, actor, "import_template.deleted", template);
      return { id };
    }),
} satisfies Handlers;
