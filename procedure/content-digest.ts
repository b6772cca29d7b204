/** HTTP's `Content-Digest` (RFC 9530). Without it, a digit that a faulty proxy changed would be stored as measured. */
import { sha256 } from "./sha256.ts";

export const DIGEST_HEADER = "content-digest";

export function digestHeader(digest: Buffer): Record<string, string> {
  return { [DIGEST_HEADER]: `sha-256=:${digest.toString("base64")}:` };
}

export function digestHeaderOf(body: string): Record<string, string> {
  return digestHeader(sha256(body));
}

/** Undefined where the header names no SHA-256. Other algorithms may be ignored. */
export function declaredDigest(header: string | undefined): Buffer | undefined {
  const base64 = /(?:^|[\s,])sha-256=:([^:]*):/.exec(header ?? "")?.[1];
  return base64 === undefined ? undefined : Buffer.from(base64, "base64");
}
