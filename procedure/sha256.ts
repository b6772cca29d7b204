import { createHash, timingSafeEqual } from "node:crypto";

export function sha256(content: string | Uint8Array): Buffer {
  return createHash("sha256").update(content).digest();
}

export function sha256Hex(content: string | Uint8Array): string {
  return sha256(content).toString("hex");
}

/** Compares digests, so that the time it takes tells neither the secret's content nor its length. */
export function isSameSecret(given: string, secret: string): boolean {
  return timingSafeEqual(sha256(given), sha256(secret));
}
