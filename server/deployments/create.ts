import { beyondSize } from "../../core/deployments/limits.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { invalid } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import { findProcedure } from "../procedures/handlers.ts";
import { announceChange } from "../sockets/changes.ts";
import { lockDeployment, subjectOf } from "./find-deployment.ts";
import { queueBuild, queueDeployment } from "./queue.ts";
import { briefly, type Revision, resolveRef } from "./repository/refs.ts";
import { type Remote, remoteOf } from "./repository/remote.ts";
import { buildSettings } from "./settings.ts";

const RESOLVE_SECONDS = 3;

/** A deployment is of the commit that its branch was on when it was asked for. Failing that, the build asks again. */
function revisionNow(context: ServerContext, remote: Remote, ref: string): Promise<Revision | undefined> {
  return briefly(context, RESOLVE_SECONDS, (place) => resolveRef(remote, ref, place)).catch((error: unknown) => {
    if (isJiglineError(error, "repository_unreachable")) return undefined;
    throw error;
  });
}

async function* withinLimit({ body, headers }: Call): AsyncGenerator<Uint8Array> {
  const { repositoryBytes } = buildSettings();
  if (Number(headers.get("content-length")) > repositoryBytes) throw beyondSize("The upload", repositoryBytes);
  let received = 0;
  for await (const chunk of body) {
    received += chunk.length;
    if (received > repositoryBytes) throw beyondSize("The upload", repositoryBytes);
    yield chunk;
  }
  if (received === 0) throw invalid("body", "The body must be a tar archive of the working tree.");
}

export const createHandlers = {
  async "deployments.create"({ context, actor }, { procedure_id, ref, environment }) {
    const procedure = await findProcedure(context.db, actor, procedure_id);
    const source = { ref, ...(await revisionNow(context, remoteOf(context, procedure), ref)) };
    const id = await context.db.$transaction((transaction) =>
      queueDeployment(transaction, actor, procedure, {
        ...source,
        environment: environment ?? "preview",
        trigger: "manual",
      }),
    );
    announceChange(context, "deployments");
    return { id };
  },

  async "deployments.upload"(call, { procedure_id, environment, entry }) {
    const { context, actor } = call;
    const procedure = await findProcedure(context.db, actor, procedure_id);
    const source = { source_sha256: (await context.blobs.write(withinLimit(call))).sha256, source_entry: entry };
    const id = await context.db.$transaction((transaction) =>
      queueDeployment(transaction, actor, procedure, {
        ...source,
        environment: environment ?? "preview",
        trigger: "cli",
      }),
    );
    announceChange(context, "deployments");
    return { id };
  },

  async "deployments.rebuild"({ context, actor }, { id }) {
    await context.db.$transaction(async (transaction) => {
      const deployment = await lockDeployment(transaction, actor, id);
      if (deployment.status !== "failed") {
        throw new JiglineError("conflict", `Deployment ${id} is ${deployment.status}. Only a failed build runs again.`);
      }
      const data = { status: "pending", error: null, build_claims: 0, started_at: null, ended_at: null } as const;
      await transaction.deployment.update({ where: { id }, data });
      await queueBuild(transaction, id);
      await audit(transaction, actor, "deployment.rebuilt", subjectOf(deployment));
    });
    announceChange(context, "deployments");
    return { id };
  },
} satisfies Handlers;
