import { randomUUID } from "node:crypto";
import type { AttachmentOutput } from "../../core/api/attachments.ts";
import type { OutputOf, ParsedInputOf } from "../../core/api/table.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import type { Call } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { derivedId } from "../database/derived-id.ts";
import type { Attachment } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";
import { signedLink } from "./signed-links.ts";

export type Owner = { run_id: string } | { unit_id: string };

function idOfOwner(owner: Owner): string {
  return "run_id" in owner ? owner.run_id : owner.unit_id;
}

export async function startUpload(
  call: Call,
  fields: ParsedInputOf<"attachments.initialize">,
  owner?: Owner,
): Promise<OutputOf<"attachments.initialize">> {
  const { context, actor } = call;
  // The runs of several slots may share one attachment of the sender's, so its id alone is not enough.
  const scope = owner ? idOfOwner(owner) : JSON.stringify(createdBy(actor));
  const id = fields.attachment_id ? derivedId("attachment", scope, fields.attachment_id) : randomUUID();
  await context.db.$transaction(async (transaction) => {
    const data = { id, ...fields, ...owner, ...createdBy(actor) };
    const { count } = await transaction.attachment.createMany({ data, skipDuplicates: true });
    if (count > 0) await audit(transaction, actor, "attachment.created", { id, name: fields.name }, owner);
  });
  return { id, upload_url: signedLink(call, "upload", id) };
}

/** To a station, only its own uploads exist. */
export async function findUpload(db: Transaction, actor: Actor, id: string): Promise<Attachment> {
  const own = actor.kind === "station" ? { created_by_station_id: actor.id } : {};
  return found(await db.attachment.findFirst({ where: { id, ...own } }), "Attachment", id);
}

/** Gives uploads to a run or a unit. One that belongs to another is refused, since that would edit the other's record. */
export async function adoptUploads(transaction: Transaction, actor: Actor, ids: string[], owner: Owner): Promise<void> {
  for (const id of ids.toSorted()) {
    const upload = await findUpload(transaction, actor, id);
    if ((upload.run_id ?? upload.unit_id) === idOfOwner(owner)) continue;
    const { count } = await transaction.attachment.updateMany({
      where: { id, run_id: null, unit_id: null },
      data: owner,
    });
    if (count === 0)
      throw new JiglineError("conflict", `Attachment "${upload.name}" already belongs to another run or unit.`);
    await audit(transaction, actor, "attachment.attached", upload, owner);
  }
}

export async function listAttachments(call: Call, owner: Owner): Promise<AttachmentOutput[]> {
  const rows = await call.context.db.attachment.findMany({
    where: owner,
    include: { blob: { select: { size: true } } },
    orderBy: [{ created_at: "asc" }, { name: "asc" }],
  });
  return rows.map(({ id, name, content_type, sha256, attachment_id, phase_key, is_report, blob }) => ({
    ...{ id, name, content_type, sha256, attachment_id, phase_key, is_report },
    size: blob && Number(blob.size),
    download_url: blob && signedLink(call, "download", id),
  }));
}
