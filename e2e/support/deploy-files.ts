import { buffer } from "node:stream/consumers";
import type { Client } from "../../core/api/client.ts";
import { tarOf } from "../../procedure/artifact/archive.ts";
import { built } from "../deployments/project.ts";

export function archiveOf(files: Record<string, string>): Promise<Buffer<ArrayBuffer>> {
  const entries = Object.entries(files).map(([path, text]) => {
    const source = Buffer.from(text);
    return { path, source, size: source.length, executable: false };
  });
  return buffer(tarOf(entries));
}

/** Builds the files on the server, and pins every linked station to the result. Resolves to that deployment's id. */
export async function deployFiles(
  client: Client,
  procedure_id: string,
  files: Record<string, string>,
): Promise<string> {
  const { id } = await client.deployments.upload({ procedure_id }, { body: await archiveOf(files) });
  const { error } = await built(client, id);
  if (error) throw new Error(error);
  return (await client.deployments.promote({ id })).id;
}
