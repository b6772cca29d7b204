/** Every scan is tried as a badge, also on a small computer, so this stays at some tens of milliseconds there. */
const ITERATIONS = 20_000;
const DIGEST_BITS = 256;

/**
 * What is stored of a badge or a PIN, on the server and on its stations. All badges share one salt, so that a
 * station finds a badge's owner with one derivation. Case is ignored, since Caps Lock flips what a reader types.
 */
export async function codeDigest(code: string, salt: string): Promise<string> {
  const encoder = new TextEncoder();
  const secret = encoder.encode(code.trim().toUpperCase());
  const key = await crypto.subtle.importKey("raw", secret, "PBKDF2", false, ["deriveBits"]);
  const recipe = { name: "PBKDF2", hash: "SHA-256", iterations: ITERATIONS, salt: encoder.encode(salt) };
  const bytes = new Uint8Array(await crypto.subtle.deriveBits(recipe, key, DIGEST_BITS));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
