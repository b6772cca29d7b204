import { randomUUID } from "node:crypto";
import { dateOf } from "../../../core/api/fields.ts";
import { type RunUpload, runUpload } from "../../../core/api/runs.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { parseInput } from "../../../core/errors/parse-input.ts";
import { RECORD_FORMAT_VERSION } from "../../../core/run/record-rules.ts";
import type { Actor } from "../../accounts/actor.ts";
import { notLinked } from "../../accounts/station-limits.ts";
import { invalid, notFound } from "../../api/refusals.ts";
import type { ServerContext } from "../../context.ts";
import { keyOf } from "../../database/conditions.ts";
import { derivedId } from "../../database/derived-id.ts";
import { isRace, isUniqueViolation } from "../../database/failures.ts";
import { inTransaction } from "../../database/sql.ts";
import { storable } from "../../database/storable.ts";
import { definitionIdsOf } from "./definitions.ts";
import { ensureReferences, type Known, lookUp } from "./references.ts";
import { rowsOf } from "./rows.ts";
import { planSubUnits } from "./sub-units.ts";
import { writeRun } from "./write-run.ts";

const TRIES = 4;

export interface StoreOptions {
  /** Stands in for a missing `id`, within one sender's runs. */
  idempotencyKey?: string | null;
  /** Publishes no event: history should fire no webhook and raise no alert. */
  quiet?: boolean;
  /** Creates an unknown sub-unit and accepts a missing part. Always so for a record with a `format_version`. */
  lenient?: boolean;
  /** Refuses a missing part, even where `lenient` holds. */
  partRequired?: boolean;
  /** For a part that this run creates. */
  partName?: string;
}

export interface StoredRun {
  id: string;
  /** False for a resend, which changes nothing. */
  created: boolean;
}

function check(upload: RunUpload): void {
  if ((upload.format_version ?? 0) > RECORD_FORMAT_VERSION) {
    throw new JiglineError("newer_format", `The run has format ${upload.format_version}, from a later release.`, {
      suggestion: "Upgrade the server, then send the run again.",
    });
  }
  if (dateOf(upload.ended_at) < dateOf(upload.started_at))
    throw invalid("ended_at", "ended_at must not be before started_at.");
}

/** Answering "stored" for another unit's run would lose this one. */
function checkIsResend(id: string, stored: NonNullable<Known["stored_run"]>, upload: RunUpload): void {
  if (stored.procedure_id === upload.procedure_id && keyOf(stored.serial_number) === keyOf(upload.serial_number))
    return;
  throw new JiglineError("already_exists", `Run ${id} already exists, for another unit or procedure.`, {
    suggestion: "Give each run an id or Idempotency-Key of its own.",
  });
}

async function tryToStore(context: ServerContext, actor: Actor, id: string, upload: RunUpload, options: StoreOptions) {
  const known = await lookUp(context, actor, id, upload);
  if (actor.kind === "station" && !known.linked) throw notLinked(upload.procedure_id);
  if (known.procedure_name === null) throw notFound("Procedure", upload.procedure_id);
  if (known.stored_run) {
    checkIsResend(id, known.stored_run, upload);
    return { id, created: false };
  }
  const lenient = options.lenient || upload.format_version !== undefined;
  const subUnits = upload.sub_units?.length
    ? await planSubUnits(context, actor, upload.sub_units, lenient || actor.kind === "station")
    : undefined;
  const references = await ensureReferences(context, actor, upload, known, {
    lenient: lenient && !options.partRequired,
    partName: options.partName,
  });
  const rows = rowsOf(upload);
  const definitionIds = await definitionIdsOf(context.pool, upload.procedure_id, rows);
  const run = { id, actor, upload, known, references, rows, definitionIds };
  await inTransaction(context.pool, (connection) => writeRun(connection, run, subUnits, options.quiet));
  context.metrics.runs.inc({ outcome: upload.outcome });
  context.metrics.measurements.inc(rows.measurements.length);
  return { id, created: true };
}

/** Resolves once the run is committed. */
export async function storeRun(
  context: ServerContext,
  actor: Actor,
  upload: RunUpload,
  options: StoreOptions = {},
): Promise<StoredRun> {
  check(upload);
  const key = options.idempotencyKey || upload.client_run_ref;
  const id = upload.id ?? (key ? derivedId("run", "id" in actor ? actor.id : "", key) : randomUUID());
  for (let tries = 1; ; tries++) {
    try {
      return await tryToStore(context, actor, id, upload, options);
    } catch (error) {
      // The same run was being stored at that moment, or something that it names was being deleted.
      if (tries === TRIES || !(isUniqueViolation(error) || isRace(error))) throw error;
    }
  }
}

/** `storeRun` for a record that has not been through validation, such as one made from an imported file. */
export async function ingestRun(
  context: ServerContext,
  actor: Actor,
  record: unknown,
  options?: StoreOptions,
): Promise<StoredRun> {
  return storeRun(context, actor, parseInput(runUpload, storable(record)), options);
}
