import { createPrivateKey, generateKeyPairSync, sign } from "node:crypto";

/** The install's Ed25519 key. A station pins its public half at enrolment. */
export interface SigningKey {
  /** SPKI, in PEM. */
  publicKey: string;
  /** In base64. */
  sign(message: Uint8Array): string;
}

export function newKeyPair(): { publicKey: string; privateKey: string } {
  return generateKeyPairSync("ed25519", {
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
}

export function signingKeyOf(publicKey: string, privateKey: string): SigningKey {
  const key = createPrivateKey(privateKey);
  return { publicKey, sign: (message) => sign(null, message, key).toString("base64") };
}
