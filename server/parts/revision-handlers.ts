import { LIMITS } from "../../core/api/limits.ts";
import { createdBy } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { ifTaken } from "../api/refusals.ts";
import { findUpload } from "../attachments/attachments.ts";
import { signedLink } from "../attachments/signed-links.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { keyOf } from "../database/conditions.ts";
import { CREATION, REVISION_OF_PART, wired } from "../database/shapes.ts";
import { deleteRevisions } from "./delete-revisions.ts";
import { findPart, findRevision } from "./find-part.ts";

export const revisionHandlers = {
  "revisions.create": ({ context, actor }, { part_number, number }) =>
    context.db.$transaction(async (transaction) => {
      const part = await findPart(transaction, part_number);
      const data = { part_id: part.id, number, key: keyOf(number), ...createdBy(actor) };
      const { id } = await transaction.revision
        .create({ data })
        .catch(ifTaken(`Part "${part.number}": revision`, number));
      await audit(transaction, actor, "revision.created", { id, name: number }, { part: part.number });
      return { id };
    }),

  async "revisions.get"(call, { part_number, revision_number }) {
    const { db } = call.context;
    const { id, image_id } = await findRevision(db, part_number, revision_number);
    const units = {
      select: { id: true, serial_number: true },
      orderBy: { created_at: "desc" },
      take: LIMITS.pageSize,
    } as const;
    const revision = await db.revision.findUniqueOrThrow({
      where: { id },
      select: { ...REVISION_OF_PART.select, ...CREATION, units },
    });
    const unit_count = await db.unit.count({ where: { revision_id: id } });
    return { ...wired(revision), unit_count, image_url: image_id && signedLink(call, "download", image_id) };
  },

  "revisions.update": ({ context, actor }, { part_number, revision_number, number, image_id }) =>
    context.db.$transaction(async (transaction) => {
      const before = await findRevision(transaction, part_number, revision_number);
      const { id, part } = before;
      if (image_id) await findUpload(transaction, actor, image_id);
      const changes = { number, image_id: image_id === "" ? null : image_id };
      await transaction.revision
        .update({ where: { id }, data: { ...changes, key: number && keyOf(number) } })
        .catch(ifTaken(`Part "${part.number}": revision`, number ?? ""));
      await audit(
        transaction,
        actor,
        "revision.updated",
        { id, name: before.number },
        { part: part.number, ...changesOf(before, changes) },
      );
      return { id };
    }),

  "revisions.delete": ({ context, actor }, { part_number, revision_number }) =>
    context.db.$transaction(async (transaction) => {
      const { id, part } = await findRevision(transaction, part_number, revision_number);
      await deleteRevisions(transaction, actor, part, id);
      return { id };
    }),
} satisfies Handlers;
