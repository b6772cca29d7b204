import { id as idSchema } from "../../core/api/fields.ts";
import type { ImportRequest } from "../../core/api/imports.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { RunRecord } from "../../core/run/record.ts";
import { type Actor, createdBy } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import { derivedId } from "../database/derived-id.ts";
import { storable } from "../database/storable.ts";
import { resolveProcedure } from "../procedures/resolve-procedure.ts";
import { ingestRun, type StoredRun } from "../runs/ingest/store-run.ts";
import { readRecords } from "../runs/read/records.ts";
import type { AttachedFile, Candidate } from "./reading.ts";

/** Each measurement's values, whatever the order of rows and columns. */
function valuesOf({ phases }: Pick<RunRecord, "phases">): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const { name, measured_value } of (phases ?? []).flatMap((phase) => phase.measurements ?? [])) {
    values.set(name, [...(values.get(name) ?? []), JSON.stringify(measured_value ?? null)].sort());
  }
  return values;
}

/** Stores the runs of one file. */
export class CandidateStore {
  private readonly procedureIds = new Map<string, string>();

  constructor(
    private readonly context: ServerContext,
    private readonly actor: Actor,
    private readonly request: ImportRequest,
    private readonly isLive: boolean,
  ) {}

  async store({ identity, procedure, partName, record, files = [], line }: Candidate): Promise<StoredRun> {
    const procedure_id = this.request.procedure_id ?? (await this.procedureId(procedure));
    const id = record.id ?? derivedId("import", procedure_id, identity.join("\n"));
    // A station that is set up for TofuPilot is told at once of a part that it leaves out, as it would be there.
    const partRequired = this.isLive && procedure?.id !== undefined;
    const options = { quiet: !this.request.announce, lenient: true, partRequired, partName };
    const stored = await ingestRun(this.context, this.actor, { ...record, id, procedure_id }, options);
    if (!stored.created && line !== undefined) await this.requireSameResults(id, storable(record));
    // Even for a run that was there, since an earlier import may have been cut off before its files.
    for (const file of files) await this.attach(stored.id, file);
    return stored;
  }

  /** An id from another server means nothing here, so the name stands in for it. */
  private async procedureId({ id, name }: Candidate["procedure"] = {}): Promise<string> {
    const key = JSON.stringify([id, name]);
    const known = this.procedureIds.get(key);
    if (known) return known;
    const uuid = idSchema.safeParse(id).data;
    const isForeign = uuid && name && !(await this.context.db.procedure.findUnique({ where: { id: uuid } }));
    const reference = storable({ id: isForeign || id === name ? undefined : id, name });
    const resolved = await resolveProcedure(this.context, this.actor, reference);
    this.procedureIds.set(key, resolved);
    return resolved;
  }

  /** A row is known by its unit and start. Passing over one that has since been edited would hide the edit. */
  private async requireSameResults(id: string, record: Candidate["record"]): Promise<void> {
    const { seq } = await this.context.db.run.findUniqueOrThrow({ where: { id }, select: { seq: true } });
    const [stored] = await readRecords(this.context.pool, [seq], 0);
    const before = valuesOf(stored?.record ?? {});
    const changed = [...valuesOf(record)].find(
      ([name, values]) => before.has(name) && String(before.get(name)) !== String(values),
    );
    if (!changed && stored?.record.outcome === record.outcome) return;
    const difference = changed ? `another value of ${changed[0]}` : `the outcome ${stored?.record.outcome}`;
    throw new JiglineError("already_exists", `A run of this unit with this start already exists, with ${difference}.`, {
      suggestion: `If this is a retest, give it its own start time. If it is a correction, delete run ${id} first.`,
    });
  }

  private async attach(
    run_id: string,
    { id: attachment_id, name, mimetype, phase_key, bytes }: AttachedFile,
  ): Promise<void> {
    const { context, actor } = this;
    const id = derivedId("attachment", run_id, attachment_id);
    if (await context.db.attachment.findUnique({ where: { id } })) return;
    const { sha256, size } = await context.blobs.write([bytes]);
    const data = { id, run_id, attachment_id, name, content_type: mimetype, phase_key, sha256, ...createdBy(actor) };
    await context.db.$transaction(async (transaction) => {
      const { count } = await transaction.attachment.createMany({ data, skipDuplicates: true });
      if (count > 0) await audit(transaction, actor, "attachment.created", { id, name }, { run_id, sha256, size });
    });
  }
}
