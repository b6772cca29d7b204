import { columnMapping, type DraftMapping } from "../../core/api/column-mapping.ts";
import type { ImportRequest } from "../../core/api/imports.ts";
import { LIMITS } from "../../core/api/limits.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { decodeText } from "../../procedure/files/decode-text.ts";
import type { Actor } from "../accounts/actor.ts";
import { readAll } from "../api/body.ts";
import { found, invalid } from "../api/refusals.ts";
import { findUpload } from "../attachments/attachments.ts";
import type { ServerContext } from "../context.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { refuseOtherFormats } from "./other-formats.ts";
import { readRecordFile } from "./read-records.ts";
import { Reading } from "./reading.ts";
import { convertTable } from "./tables/convert-table.ts";
import { type FileTable, isWorkbook, tableOfText, tableOfWorkbook } from "./tables/read-table.ts";
import { suggestMapping } from "./tables/suggest-mapping.ts";

export interface OpenedFile {
  importer: "OPENHTF" | "JIGLINE" | "TABULAR";
  /** A spreadsheet's runs are in it once `convert` has been called. */
  reading: Reading;
  spreadsheet?: { table: FileTable; mapping: DraftMapping; convert(): Promise<void> };
}

async function readBytes({ db, blobs }: ServerContext, actor: Actor, id: string) {
  const { name, sha256 } = await findUpload(db, actor, id);
  if (!sha256) throw invalid("upload_id", `Upload "${name}" has no content yet: PUT its bytes first.`);
  if ((await db.blob.findUniqueOrThrow({ where: { sha256 } })).size > LIMITS.importBytes) {
    const constraint = `at most ${LIMITS.importBytes / 2 ** 20} MiB`;
    throw new JiglineError("too_large", `${name} is too large: the limit is ${constraint}. Split it.`, { constraint });
  }
  return { name, bytes: await readAll(blobs.read(sha256)) };
}

async function givenMapping(
  { db }: ServerContext,
  { mapping, template_id: id }: ImportRequest,
): Promise<DraftMapping | undefined> {
  if (mapping || !id) return mapping;
  return columnMapping.parse(
    found(await db.importTemplate.findUnique({ where: { id } }), "Import template", id).mapping,
  );
}

/** Tells the format from the content, whatever the file is called. */
export async function openUpload(context: ServerContext, actor: Actor, request: ImportRequest): Promise<OpenedFile> {
  const { name, bytes } = await readBytes(context, actor, request.upload_id);
  refuseOtherFormats(bytes, name);
  const reading = new Reading();
  const given = await givenMapping(context, request);
  const options = { ...given, ...request.reading };
  let table: FileTable;
  if (isWorkbook(bytes)) {
    table = await tableOfWorkbook(bytes, name, options, reading);
  } else {
    const howToDeclare = "name its code page as the encoding, such as windows-1250";
    const { text, warning } = await decodeText(bytes, { name, encoding: options.encoding, howToDeclare });
    if (warning) reading.warn(describeError(warning));
    if (/^\s*(\{|\[\s*[{\]])/.test(text)) return { importer: readRecordFile(text, name, reading), reading };
    table = await tableOfText(text, name, options);
  }
  const mapping = { ...(given ?? suggestMapping(table, reading)), ...request.reading };
  const timeZone = mapping.timeZone ?? (await readSiteSettings(context.pool)).time_zone;
  const convert = () => convertTable(table, { ...mapping, timeZone }, reading);
  return { importer: "TABULAR", reading, spreadsheet: { table, mapping, convert } };
}
