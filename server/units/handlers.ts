import type { ParsedInputOf } from "../../core/api/table.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found, ifTaken, notFound } from "../api/refusals.ts";
import { adoptUploads, listAttachments, startUpload } from "../attachments/attachments.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { ensureBatch } from "../batches/ensure-batch.ts";
import { keyOf } from "../database/conditions.ts";
import { changedMetadata } from "../database/metadata.ts";
import { select, type Transaction } from "../database/sql.ts";
import { findRevision } from "../parts/find-part.ts";
import { deleteUnits } from "./delete-units.ts";
import { findUnit, findUnitToChange } from "./find-unit.ts";
import { listUnits } from "./list-units.ts";
import { latestRuns, readUnits } from "./read-units.ts";

/** Locks the unit. Returns its fields as the audit log words them, before and after. */
async function changeUnit(transaction: Transaction, actor: Actor, id: string, input: ParsedInputOf<"units.update">) {
  await select(transaction, "SELECT 1 FROM units WHERE id = $1::uuid FOR NO KEY UPDATE", [id]);
  const { serial_number, sample, metadata, revision, batch } = await transaction.unit.findUniqueOrThrow({
    where: { id },
    include: { revision: { include: { part: true } }, batch: true },
  });
  const before = {
    serial_number,
    sample,
    metadata,
    part_number: revision.part.number,
    revision_number: revision.number,
    batch_number: batch?.number,
  };
  const { new_serial_number, part_number, revision_number, batch_number } = input;
  const own = {
    serial_number: new_serial_number,
    sample: input.sample,
    metadata: input.metadata && changedMetadata(metadata, input.metadata),
  };
  const { id: revision_id } = await findRevision(
    transaction,
    part_number ?? before.part_number,
    revision_number ?? before.revision_number,
  );
  const batch_id = batch_number && (await ensureBatch(transaction, actor, batch_number));
  await transaction.unit
    .update({
      where: { id },
      data: { ...own, key: new_serial_number && keyOf(new_serial_number), revision_id, batch_id },
    })
    .catch(ifTaken("A unit with serial number", new_serial_number ?? ""));
  return { before, after: { ...own, part_number, revision_number, batch_number } };
}

export const unitHandlers = {
  "units.list": listUnits,

  "units.create": ({ context, actor }, { serial_number, part_number, revision_number, sample, metadata }) =>
    context.db.$transaction(async (transaction) => {
      const { id: revision_id } = await findRevision(transaction, part_number, revision_number);
      const data = { serial_number, key: keyOf(serial_number), revision_id, sample, metadata, ...createdBy(actor) };
      const { id } = await transaction.unit.create({ data }).catch(ifTaken("A unit with serial number", serial_number));
      await audit(
        transaction,
        actor,
        "unit.created",
        { id, name: serial_number },
        { part_number, revision_number, sample },
      );
      return { id };
    }),

  async "units.get"(call, { serial_number }) {
    const { context, actor } = call;
    const { id, first_run_id } = await findUnit(context.db, serial_number);
    const [[unit], firstRuns, attachments] = await Promise.all([
      readUnits(context, actor, [id]),
      first_run_id ? latestRuns(context, actor, [id], [first_run_id]) : undefined,
      listAttachments(call, { unit_id: id }),
    ]);
    return { ...found(unit, "Unit", serial_number), created_during: firstRuns?.get(id) ?? null, attachments };
  },

  "units.update": ({ context, actor }, input) =>
    context.db.$transaction(async (transaction) => {
      const { id, serial_number: name } = await findUnitToChange(transaction, actor, input.serial_number);
      const { before, after } = await changeUnit(transaction, actor, id, input);
      await adoptUploads(transaction, actor, input.attachments ?? [], { unit_id: id });
      await audit(transaction, actor, "unit.updated", { id, name }, changesOf(before, after));
      return { id };
    }),

  "units.delete": ({ context, actor }, { serial_numbers }) =>
    context.db.$transaction(async (transaction) => {
      const units = await transaction.unit.findMany({ where: { key: { in: serial_numbers.map(keyOf) } } });
      if (units.length === 0) throw notFound("Unit", serial_numbers.join(", "));
      const ids = await deleteUnits(transaction, actor, units);
      return { id: ids, ids };
    }),

  async "units.create_attachment"(call, { serial_number, ...attachment }) {
    return startUpload(call, attachment, { unit_id: (await findUnit(call.context.db, serial_number)).id });
  },

  "units.delete_attachment": ({ context, actor }, { serial_number, ids }) =>
    context.db.$transaction(async (transaction) => {
      const { id: unit_id } = await findUnitToChange(transaction, actor, serial_number);
      const own = actor.kind === "station" ? { created_by_station_id: actor.id } : {};
      const where = { unit_id, id: { in: ids }, ...own };
      const attachments = await transaction.attachment.findMany({ where });
      if (attachments.length === 0) throw notFound("Attachment", ids.join(", "));
      await transaction.attachment.deleteMany({ where });
      for (const attachment of attachments)
        await audit(transaction, actor, "attachment.deleted", attachment, { unit_id });
      return { ids: attachments.map(({ id }) => id) };
    }),
} satisfies Handlers;
