import vm from "node:vm";
import { id as idSchema, NIL_ID } from "../../../core/api/fields.ts";
import type { RunUpload } from "../../../core/api/runs.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { type Actor, createdBy } from "../../accounts/actor.ts";
import { ensureBatch } from "../../batches/ensure-batch.ts";
import type { ServerContext } from "../../context.ts";
import { keyOf } from "../../database/conditions.ts";
import type { Environment } from "../../database/generated/client.ts";
import { selectPrepared } from "../../database/sql.ts";
import { ensureRevision, FIRST_REVISION, UNKNOWN_PART } from "../../parts/ensure-revision.ts";
import { readSiteSettings } from "../../settings/settings.ts";

/** What the database already has of the things that a run names. */
export interface Known {
  procedure_name: string | null;
  linked: boolean;
  stored_run: { procedure_id: string; serial_number: string } | null;
  unit_part_key: string | null;
  unit_revision_id: string | null;
  revision_id: string | null;
  batch_id: string | null;
  version_id: string | null;
  operated_by_id: string | null;
  environment: Environment | null;
}

// One round trip for the usual run, which names nothing new but its unit.
const LOOK_UP = `
  SELECT
    (SELECT name FROM procedures WHERE id = $1) AS procedure_name,
    EXISTS (SELECT FROM station_procedures WHERE station_id = $2 AND procedure_id = $1) AS linked,
    (SELECT json_build_object('procedure_id', procedure_id, 'serial_number', detail->'serial_number')
     FROM runs WHERE id = $3) AS stored_run,
    unit.key AS unit_part_key, unit.id AS unit_revision_id,
    (SELECT r.id FROM revisions r JOIN parts p ON p.id = r.part_id WHERE p.key = $5 AND r.key = $6) AS revision_id,
    (SELECT id FROM batches WHERE key = $7) AS batch_id,
    (SELECT id FROM procedure_versions WHERE procedure_id = $1 AND key = $8) AS version_id,
    (SELECT id FROM users WHERE email = $9) AS operated_by_id,
    (SELECT environment FROM deployments WHERE id = $10 AND procedure_id = $1) AS environment
  FROM (SELECT) AS one LEFT JOIN (
    SELECT p.key, r.id FROM units u JOIN revisions r ON r.id = u.revision_id JOIN parts p ON p.id = r.part_id
    WHERE u.key = $4) AS unit ON TRUE`;

export function deploymentIdOf({ deployment_id }: RunUpload): string | null {
  return deployment_id ? (idSchema.safeParse(deployment_id).data ?? null) : null;
}

export async function lookUp({ pool }: ServerContext, actor: Actor, runId: string, upload: RunUpload): Promise<Known> {
  const { serial_number, part_number, revision_number, batch_number, procedure_version, operated_by } = upload;
  const names = [
    serial_number,
    part_number,
    revision_number ?? FIRST_REVISION,
    batch_number,
    procedure_version,
    operated_by,
  ];
  // With a null here, Postgres would plan the query afresh each time, to leave that part out.
  const [known] = await selectPrepared<Known>(pool, LOOK_UP, [
    upload.procedure_id,
    createdBy(actor).created_by_station_id ?? NIL_ID,
    runId,
    ...names.map((name) => keyOf(name ?? "")),
    deploymentIdOf(upload) ?? NIL_ID,
  ]);
  return known as Known;
}

async function partInSerial({ pool }: ServerContext, serial: string): Promise<string | undefined> {
  const pattern = (await readSiteSettings(pool)).part_number_pattern;
  if (!pattern) return undefined;
  try {
    // The time limit keeps a pattern that backtracks from holding up the server.
    const match = vm.runInNewContext("new RegExp(pattern).exec(serial)", { pattern, serial }, { timeout: 250 });
    return (match?.[1] ?? match?.[0])?.trim() || undefined;
  } catch {
    return undefined;
  }
}

interface PartOptions {
  lenient: boolean;
  partName: string | undefined;
}

async function revisionOf(
  context: ServerContext,
  actor: Actor,
  upload: RunUpload,
  known: Known,
  { lenient, partName }: PartOptions,
) {
  const { part_number, revision_number, serial_number } = upload;
  const named = part_number === UNKNOWN_PART ? undefined : part_number;
  const unitPart = known.unit_part_key === keyOf(UNKNOWN_PART) ? undefined : known.unit_part_key;
  const part = named ?? unitPart ?? (await partInSerial(context, serial_number)) ?? part_number;
  if (!part && !lenient && !known.unit_part_key) {
    throw new JiglineError("part_number_missing", `A part number is required: unit "${serial_number}" is new.`, {
      argument: "part_number",
      suggestion: "Send part_number, or set the pattern that finds it in a serial number.",
    });
  }
  if (part && keyOf(part) === known.unit_part_key && !revision_number) return known.unit_revision_id as string;
  if (named && known.revision_id) return known.revision_id;
  return ensureRevision(context.db, actor, part ?? UNKNOWN_PART, revision_number ?? FIRST_REVISION, partName);
}

async function ensureVersion({ db }: ServerContext, actor: Actor, procedure_id: string, tag: string): Promise<string> {
  const key = keyOf(tag);
  await db.procedureVersion.createMany({ data: { procedure_id, tag, key, ...createdBy(actor) }, skipDuplicates: true });
  return (await db.procedureVersion.findUniqueOrThrow({ where: { procedure_id_key: { procedure_id, key } } })).id;
}

export interface References {
  revisionId: string;
  batchId: string | null;
  versionId: string | null;
}

/** Makes what is missing, each in a statement of its own: many runs share these rows, and none may hold them locked. */
export async function ensureReferences(
  context: ServerContext,
  actor: Actor,
  upload: RunUpload,
  known: Known,
  options: PartOptions,
): Promise<References> {
  const { batch_number, procedure_id } = upload;
  const tag = upload.procedure_version?.trim();
  return {
    revisionId: await revisionOf(context, actor, upload, known, options),
    batchId: known.batch_id ?? (batch_number ? await ensureBatch(context.db, actor, batch_number) : null),
    versionId: known.version_id ?? (tag ? await ensureVersion(context, actor, procedure_id, tag) : null),
  };
}
