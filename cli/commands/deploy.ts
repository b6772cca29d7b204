import { z } from "zod";
import { deploymentDetail } from "../../core/api/deployments.ts";
import { environment } from "../../core/api/fields.ts";
import { shortId } from "../../core/deployments/wording.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import { stationTable } from "../deploy/describe.ts";
import { requireBuilt, whenSettled } from "../deploy/follow.ts";
import { inert } from "../output/paint.ts";
import { findProcedureId, findStationId } from "../server/find.ts";
import { defineServerCommand, type ServerIo } from "../server/server-command.ts";

const input = z.object({
  path: z.string().min(1).default(".").describe("The procedure's folder or file"),
  procedure: z.string().min(1).optional().describe("Its name or id on the server. Default: the file's, created if new"),
  environment: environment.default("preview").describe("A production build goes to every linked station"),
  station: z.array(z.string().min(1)).default([]).describe("The name or id of a station to pin it to"),
  root: z.string().min(1).optional().describe("The folder to upload, where the procedure uses files above its own"),
  ref: z.string().min(1).optional().describe("Build this branch, tag or SHA of the repository, and upload nothing"),
});

const output = deploymentDetail.omit({ files: true, build_logs: true }).extend({ url: z.string() });

function unlessNotFound(error: unknown): undefined {
  if (!isJiglineError(error, "not_found")) throw error;
}

async function findOrCreate({ id, name }: Pick<Procedure, "id" | "name">, { client, say }: ServerIo): Promise<string> {
  const byId = z.guid().safeParse(id).data;
  const known = byId && (await client.procedures.get({ id: byId }).catch(unlessNotFound))?.id;
  const found = known || (await findProcedureId(client, name).catch(unlessNotFound));
  if (found) return found;
  say(inert(`Creating the procedure ${name}`));
  return (await client.procedures.create({ name })).id;
}

async function startBuild({ path, procedure, environment, root, ref }: z.output<typeof input>, io: ServerIo) {
  const chosen = procedure && (await findProcedureId(io.client, procedure));
  if (ref) {
    if (chosen) return (await io.client.deployments.create({ procedure_id: chosen, ref, environment })).id;
    throw new JiglineError("invalid_argument", "--ref needs --procedure.", { argument: "--procedure" });
  }
  const { readTree, uploadTree } = await import("../deploy/upload-tree.ts");
  const tree = await readTree(path, root, io);
  const procedure_id = chosen || (await findOrCreate(tree.loaded.procedure, io));
  return uploadTree(tree, { procedure_id, environment }, io);
}

function whatNext({ id, procedure, is_production }: z.output<typeof output>): string {
  const pin = `jigline deployments pin ${shortId(id)} STATION`;
  if (is_production) return `No station has it yet. Add one: jigline stations create NAME --procedure ${procedure.id}`;
  return `Try it on one station: ${pin}\nGive it to them all:   jigline deployments promote ${shortId(id)}`;
}

const deploy = defineServerCommand({
  name: "deploy",
  summary: "Build a working tree on the server, and put it on stations",
  example: 'jigline deploy my-test --station "Line 1"',
  effect: "production",
  input,
  positionals: ["path"],
  output,
  async run(flags, io) {
    const stationIds = await Promise.all(flags.station.map((station) => findStationId(io.client, station)));
    const deployment_id = await startBuild(flags, io);
    await requireBuilt(deployment_id, io);
    for (const id of stationIds) await io.client.deployments.pin({ id, deployment_id });
    return output.parse({ ...(await whenSettled(deployment_id, io)), url: `${io.url}/deployments/${deployment_id}` });
  },
  print: (done) =>
    `\nDeployment ${shortId(done.id)} (${done.environment}) is ready: ${done.url}\n${stationTable(done.stations, whatNext(done))}`,
  exitCode: ({ stations }) => (stations.some(({ error }) => error) ? 1 : 0),
});

export const commands = [deploy];
