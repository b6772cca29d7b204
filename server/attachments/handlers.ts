import { JiglineError } from "../../core/errors/error.ts";
import { download } from "../api/download.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import { announceChange } from "../sockets/changes.ts";
import { findUpload, startUpload } from "./attachments.ts";
import { contentTypeOf, safeDelivery } from "./content-type.ts";
import { checkLink, signedLink } from "./signed-links.ts";

const UPLOAD_LINK = { kind: "system", name: "upload link" } as const;

export const attachmentHandlers = {
  "attachments.initialize": (call, fields) => startUpload(call, fields),

  async "attachments.finalize"(call, { id }) {
    await findUpload(call.context.db, call.actor, id);
    return { url: signedLink(call, "download", id) };
  },

  async "attachments.upload"({ context, headers, body }, { id, token }) {
    checkLink(context, "upload", id, token);
    const { db, blobs } = context;
    const attachment = found(await db.attachment.findUnique({ where: { id } }), "Attachment", id);
    const { sha256, size } = await blobs.write(body);
    const content_type = contentTypeOf(attachment.name, attachment.content_type, headers.get("content-type"));
    await db.$transaction(async (transaction) => {
      const { count } = await transaction.attachment.updateMany({
        where: { id, sha256: null },
        data: { sha256, content_type },
      });
      if (count > 0) return audit(transaction, UPLOAD_LINK, "attachment.uploaded", attachment, { sha256, size });
      if (await transaction.attachment.findFirst({ where: { id, sha256 } })) return;
      throw new JiglineError(
        "conflict",
        `Attachment "${attachment.name}" already has other bytes, and cannot be edited.`,
        {
          suggestion: "Start a new upload.",
        },
      );
    });
    if (attachment.run_id) announceChange(context, "runs");
    return { id, size, sha256 };
  },

  async "attachments.download"({ context }, { id, token }) {
    checkLink(context, "download", id, token);
    const row = await context.db.attachment.findUnique({ where: { id }, include: { blob: true } });
    const { name, content_type, blob } = found(row, "Attachment", id);
    const { sha256, size } = found(blob, "The content of attachment", name);
    return download(context.blobs.read(sha256), { ...safeDelivery(content_type), fileName: name, size: Number(size) });
  },
} satisfies Handlers;
