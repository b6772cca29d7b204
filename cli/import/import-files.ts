import fs from "node:fs";
import path from "node:path";
import type { Client } from "../../core/api/client.ts";
import { columnMapping } from "../../core/api/column-mapping.ts";
import { followImport, runsHandled, uploadFile } from "../../core/api/import-calls.ts";
import { type ImportRequest, importReport } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { readSettings } from "../../procedure/files/document.ts";
import { isPack } from "../../station-agent/outbox/read-pack.ts";
import { findProcedureId } from "../server/find.ts";
import type { ServerIo } from "../server/server-command.ts";
import type { FileReport, ImportInput, ImportOutput } from "./contract.ts";
import { findFiles } from "./find-files.ts";
import { importPack } from "./import-pack.ts";

type Settings = Omit<ImportRequest, "upload_id">;

/** These would refuse every other file too. */
const STOPPING = ["unauthenticated", "forbidden", "server_unreachable", "database_unreachable", "not_ready"];

async function mappingNamed(client: Client, name: string): Promise<Pick<Settings, "mapping" | "template_id">> {
  if (fs.existsSync(name)) return { mapping: await readSettings(name, columnMapping) };
  const { data } = await client.imports.list_templates();
  const template = data.find((each) => each.id === name || each.name.toLowerCase() === name.toLowerCase());
  if (template) return { template_id: template.id };
  const suggestion = data.length > 0 ? `The server has: ${data.map((each) => each.name).join(", ")}.` : undefined;
  throw new JiglineError("not_found", `The mapping "${name}" is neither a file nor saved on the server.`, {
    argument: "--mapping",
    suggestion,
  });
}

async function settingsOf(client: Client, input: ImportInput): Promise<Settings> {
  const { time_zone: timeZone, date_order: dateOrder, decimal_mark: decimalMark, encoding, sheet } = input;
  return {
    procedure_id: input.procedure && (await findProcedureId(client, input.procedure)),
    ...(input.mapping && (await mappingNamed(client, input.mapping))),
    reading: { timeZone, dateOrder, decimalMark, encoding, sheet },
    announce: input.announce,
  };
}

async function importFile(file: string, io: ServerIo, input: ImportInput, settings: Settings): Promise<FileReport> {
  if (await isPack(file)) return importPack(file, io, { procedureId: settings.procedure_id, preview: input.preview });
  const { client } = io;
  const name = path.basename(file);
  const request = { ...settings, upload_id: await uploadFile(client, name, await fs.openAsBlob(file)) };
  const preview = input.preview || input.save_mapping ? await client.imports.preview(request) : undefined;
  if (input.save_mapping && preview?.table && !preview.error)
    await client.imports.save_template({
      name: input.save_mapping,
      mapping: parseInput(columnMapping, preview.table.mapping),
    });
  if (input.preview)
    return { file, state: preview?.error ? "failed" : "previewed", ...importReport.parse(preview), preview };
  const { id } = await client.imports.start(request);
  const result = await followImport(
    client,
    id,
    (now) => now.total > 1 && io.progress(runsHandled(now), now.total, name),
  );
  return { file, state: result.state, ...importReport.parse(result) };
}

/** A file that is refused is reported, and the others are still imported. */
export async function importFiles(input: ImportInput, io: ServerIo): Promise<ImportOutput> {
  const names = findFiles(input.files);
  const settings = await settingsOf(io.client, input);
  const files: FileReport[] = [];
  for (const file of names) {
    io.progress(files.length, names.length, path.basename(file));
    const report = await importFile(file, io, input, settings).catch((error): FileReport => {
      if (!isJiglineError(error) || STOPPING.includes(error.code)) throw error;
      return { file, state: "failed", ...importReport.parse({ error: describeError(error) }) };
    });
    files.push(report);
  }
  const sum = (count: "created" | "existing" | "refused") => files.reduce((total, file) => total + file[count], 0);
  return { files, created: sum("created"), existing: sum("existing"), refused: sum("refused") };
}
