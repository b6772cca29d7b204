/** The steps of an import that the command and the dashboard both take. */
import type { Client } from "./client.ts";
import type { FileImport } from "./imports.ts";

const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 500;

export async function uploadFile(client: Client, name: string, content: Blob): Promise<string> {
  const { id, upload_url } = await client.attachments.initialize({ name });
  // Behind a proxy the server may not know the address by which it is reached.
  const token = new URL(upload_url).searchParams.get("token") ?? "";
  await client.attachments.upload({ id, token }, { body: content });
  return id;
}

export function isUnderWay({ state }: Pick<FileImport, "state">): boolean {
  return state === "queued" || state === "running";
}

export function runsHandled({
  created,
  existing,
  refused,
}: Pick<FileImport, "created" | "existing" | "refused">): number {
  return created + existing + refused;
}

/** Resolves to the final report. */
export async function followImport(
  client: Client,
  id: string,
  onProgress: (now: FileImport) => void,
): Promise<FileImport> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE_MS)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const now = await client.imports.get({ id });
    if (!isUnderWay(now)) return now;
    onProgress(now);
  }
}
