import fs from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type { Client } from "../../core/api/client.ts";
import { beyondSize, DEPLOYMENT_LIMITS } from "../../core/deployments/limits.ts";
import { isJiglineError, JiglineError, messageOf } from "../../core/errors/error.ts";
import type { DesiredDeployment } from "../../core/live/link.ts";
import { hasDigest } from "../../procedure/artifact/verify.ts";
import { unwritableFolder } from "../../procedure/stored-file.ts";

async function* bodyOf({ body }: Response): AsyncGenerator<Uint8Array> {
  let received = 0;
  try {
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      received += chunk.length;
      if (received > DEPLOYMENT_LIMITS.bytes) break;
      yield chunk;
    }
  } catch (cause) {
    throw new JiglineError("server_unreachable", `The download was cut off: ${messageOf(cause)}`, { cause });
  }
  if (received > DEPLOYMENT_LIMITS.bytes) throw beyondSize("The artifact", DEPLOYMENT_LIMITS.bytes);
}

/** `file` comes to exist only with the whole artifact in it, checked and on disk. */
export async function downloadArtifact(
  client: Client,
  { id, artifact_sha256 }: DesiredDeployment,
  file: string,
  signal: AbortSignal,
): Promise<void> {
  const draft = `${file}.part`;
  try {
    await fs.promises.mkdir(path.dirname(file), { recursive: true });
    const response = await client.deployments.artifact({ id }, { signal });
    await pipeline(bodyOf(response), fs.createWriteStream(draft, { flush: true }));
    if (!(await hasDigest(draft, artifact_sha256))) {
      throw new JiglineError("artifact_rejected", "The artifact that arrived does not match its signed digest.", {
        suggestion: "Look for a proxy that alters downloads, or build it again.",
      });
    }
    await fs.promises.rename(draft, file);
  } catch (error) {
    await fs.promises.rm(draft, { force: true }).catch(() => {});
    throw isJiglineError(error) ? error : unwritableFolder(path.dirname(file), error);
  }
}
