import { createHmac, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Client, InputOf } from "../../core/api/client.ts";
import type { DeploymentDetail } from "../../core/api/deployments.ts";
import { Repository } from "../support/git.ts";
import { type Files, scratchFolder } from "../support/scratch.ts";
import { eventually } from "../support/station.ts";

type Environment = InputOf<"deployments.create">["environment"];

/** Its one phase records the version of its code, after waiting for as long as the file named by the serial exists. */
export function boardFiles(version: string, { max = 5.25, more = "" } = {}): Files {
  return {
    "procedure.yaml": `name: Board
version: "${version}"
main:
  - name: Power
    typescript: power.ts
    measurements:
      - { name: Code, key: code }
      - { name: Rail, key: rail, unit: V, min: 4.75, max: ${max} }
${more}`,
    "power.ts": `import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
export default async function ({ measurements, unit }) {
  while (fs.existsSync(\`\${process.env.JIGLINE_SCRATCH}/hold-\${unit.serial_number}\`)) await setTimeout(20);
  measurements.code = (await import("./version.ts")).VERSION;
  measurements.rail = 5;
}`,
    "version.ts": `export const VERSION: string = "${version}";`,
  };
}

/** Keeps the unit with this serial number in its phase until the returned function is called. */
export function holdUnit(serial: string): () => void {
  const file = path.join(process.env.JIGLINE_SCRATCH ?? scratchFolder(), `hold-${serial}`);
  fs.writeFileSync(file, "");
  return () => fs.rmSync(file);
}

export function built(client: Client, id: string): Promise<DeploymentDetail> {
  return eventually(async () => {
    const { status } = await client.deployments.logs({ id, after: 1_000_000 });
    return (status === "ready" || status === "failed") && client.deployments.get({ id });
  });
}

export function logOf({ build_logs }: DeploymentDetail): string {
  return build_logs.map(({ message }) => message).join("\n");
}

export async function artifactOf(client: Client, id: string): Promise<Buffer> {
  return Buffer.from(await (await client.deployments.artifact({ id })).arrayBuffer());
}

/** Sends what GitHub would. */
export function deliver({ url, secret }: { url: string; secret: string }, payload: object, event = "push") {
  const body = JSON.stringify(payload);
  const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  const headers = { "content-type": "application/json", "x-github-event": event, "x-hub-signature-256": signature };
  return fetch(url, { method: "POST", headers, body });
}

/** A procedure on a server, with a repository of its own. Without `url`, the server reads the folder itself. */
export async function newProject(client: Client, url?: string, name = `Board ${randomUUID().slice(0, 8)}`) {
  const repository = new Repository();
  const { id } = await client.procedures.create({ name });
  await client.procedures.update({ id, repository_url: url ?? repository.folder });

  async function build(ref = "main", environment?: Environment): Promise<DeploymentDetail> {
    return built(client, (await client.deployments.create({ procedure_id: id, ref, environment })).id);
  }

  async function commit(files: Files, message?: string): Promise<string> {
    const sha = repository.commit(files, message);
    if (url) await repository.push(url);
    return sha;
  }

  return {
    ...{ id, name, repository, build, commit },
    deploy: async (files: Files, environment?: Environment) => build(await commit(files), environment),
    deployments: async () => (await client.deployments.list({ procedure_id: id })).data,
  };
}

export type Project = Awaited<ReturnType<typeof newProject>>;

export function activeOn(client: Client, id: string, deploymentId: string): Promise<unknown> {
  return eventually(async () => (await client.stations.get({ id })).active_deployment_ids.includes(deploymentId));
}

export async function startUnit(client: Client, id: string, procedure_id: string, serial_number: string) {
  return (await client.stations.start({ id, procedure_id, serial_number, part_number: "PCB" })).run_id;
}

/** What a run says of the code that made it, once it has reached the server. */
export async function resultOf(client: Client, id: string) {
  const run = await eventually(() => client.runs.get({ id }).catch(() => undefined));
  const code = run.phases.flatMap((phase) => phase.measurements).find(({ name }) => name === "code");
  return { outcome: run.outcome, deployment: run.deployment_id, code: code?.measured_value };
}
