import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const FORMAT = "v1.";

/** AES-256-GCM for what must be stored and used again: repository credentials, webhook secrets, the signing key. */
export class Secrets {
  // Private to the runtime, so that no log or dump of this object shows it.
  readonly #key: string;

  constructor(key: string) {
    this.#key = key;
  }

  encrypt(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.derive("encryption"), nonce);
    const sealed = Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return FORMAT + sealed.toString("base64url");
  }

  decrypt(stored: string): string {
    const sealed = Buffer.from(stored.slice(FORMAT.length), "base64url");
    const decipher = createDecipheriv("aes-256-gcm", this.derive("encryption"), sealed.subarray(0, NONCE_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  }

  /** 32 bytes for one purpose, the same on every server of the install. */
  derive(purpose: string): Buffer {
    return Buffer.from(hkdfSync("sha256", this.#key, "jigline", purpose, 32));
  }

  /** For a backup, as `installation.data_key`. The next start encrypts it with that server's secret key. */
  portableKey(): string {
    return this.#key;
  }

  static isEncrypted(stored: string): boolean {
    return stored.startsWith(FORMAT);
  }
}
