import { dateOf } from "../../core/api/fields.ts";
import type { ParsedInputOf } from "../../core/api/table.ts";
import { differenceBetween } from "../../core/deployments/difference.ts";
import type { Manifest } from "../../core/deployments/manifest.ts";
import { readManifest } from "../../procedure/artifact/verify.ts";
import type { Actor } from "../accounts/actor.ts";
import { linkedProcedures } from "../accounts/station-limits.ts";
import { download } from "../api/download.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { literally } from "../database/conditions.ts";
import type { Prisma } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { findDeployment, requireReady } from "./find-deployment.ts";
import { detailOf, RELATIONS, summaryOf } from "./outputs.ts";

function among<Value>(values: Value[] | undefined): { in: Value[] } | undefined {
  return values?.length ? { in: values } : undefined;
}

/** A UUID column has no LIKE, so the start of an id is the range of the ids that begin so. */
function idsStartingWith(text: string): Prisma.DeploymentWhereInput[] {
  const digits = text.replaceAll("-", "");
  if (!/^[0-9a-f]{4,32}$/i.test(digits)) return [];
  const filled = (digit: string) => digits.padEnd(32, digit).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  return [{ id: { gte: filled("0"), lte: filled("f") } }];
}

function matching(text: string): Prisma.DeploymentWhereInput[] {
  const part = { contains: literally(text), mode: "insensitive" } as const;
  const start = { startsWith: literally(text.toLowerCase()) };
  return [{ commit_message: part }, { ref: part }, { commit_sha: start }, ...idsStartingWith(text)];
}

function filterOf(actor: Actor, input: ParsedInputOf<"deployments.list">): Prisma.DeploymentWhereInput {
  const { pushed, deployed_after: after, deployed_before: before, search_query } = input;
  return {
    procedure: linkedProcedures(actor),
    procedure_id: { ...among(input.procedure_ids), equals: input.procedure_id },
    environment: among(input.environments),
    status: among(input.build_statuses),
    branch: among(input.branch_names),
    commit_author: among(input.author_usernames),
    pins: pushed === undefined ? undefined : { [pushed ? "some" : "none"]: {} },
    created_at: { gte: after && dateOf(after), lte: before && dateOf(before) },
    OR: search_query ? matching(search_query) : undefined,
  };
}

async function logOf(db: Transaction, deployment_id: string, after = 0) {
  const where = { deployment_id, seq: { gt: after } };
  return wired(await db.buildLog.findMany({ where, omit: { deployment_id: true }, orderBy: { seq: "asc" } }));
}

async function manifestOf(db: Transaction, actor: Actor, id: string): Promise<Manifest> {
  requireReady(await findDeployment(db, actor, id));
  return readManifest((await db.deployment.findUnique({ where: { id }, select: { manifest: true } }))?.manifest);
}

export const readHandlers = {
  async "deployments.list"({ context, actor }, input) {
    const rows = await context.db.deployment.findMany({
      where: filterOf(actor, input),
      omit: { manifest: true },
      include: RELATIONS,
      orderBy: { seq: "desc" },
      ...pageWindow(input),
    });
    return pageFrom(rows.map(summaryOf), input);
  },

  async "deployments.get"({ context: { db }, actor, origin }, { id }) {
    const where = { id, procedure: linkedProcedures(actor) };
    const row = found(await db.deployment.findFirst({ where, include: RELATIONS }), "Deployment", id);
    const [build_logs, runs_count] = await Promise.all([logOf(db, id), db.run.count({ where: { deployment_id: id } })]);
    return { ...detailOf(row, row.manifest ? readManifest(row.manifest) : undefined, origin), runs_count, build_logs };
  },

  async "deployments.logs"({ context: { db }, actor }, { id, after }) {
    // The status is read first, so that a final one never comes with a log that lacks its last lines.
    const { status } = await findDeployment(db, actor, id);
    return { status, data: await logOf(db, id, after) };
  },

  async "deployments.artifact"({ context: { db, blobs }, actor }, { id }) {
    const { artifact_sha256: sha256 } = requireReady(await findDeployment(db, actor, id));
    const { size } = found(await db.blob.findUnique({ where: { sha256 } }), "The artifact of deployment", id);
    return download(blobs.read(sha256), {
      contentType: "application/x-tar",
      fileName: `${id}.tar`,
      size: Number(size),
    });
  },

  async "deployments.difference"({ context: { db }, actor }, { id, against: chosen }) {
    const { procedure_id } = await findDeployment(db, actor, id);
    const against = chosen ?? (await db.production.findUnique({ where: { procedure_id } }))?.deployment_id ?? null;
    const before = against ? await manifestOf(db, actor, against) : undefined;
    return { against, ...differenceBetween(before, await manifestOf(db, actor, id)) };
  },
} satisfies Handlers;
