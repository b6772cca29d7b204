import { createHash, createHmac } from "node:crypto";
import { DeviceError, misuse } from "../device-error.ts";

interface ListedKey {
  type: string;
  fingerprint: string;
  revoked: boolean;
}

const SSH_PORT = 22;
const KEY_TEXT = /(?:^|\s)((?:ssh|ecdsa)-\S+)\s+(AAAA[\w+/=]+)/;
const FINGERPRINT = /^SHA256:[\w+/]{43}=?$/;

/** As `ssh-keygen -l` prints it. */
export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash("sha256").update(key).digest("base64").replace(/=+$/, "")}`;
}

function listedKey(line: string): ListedKey | undefined {
  const [, type, base64] = line.match(KEY_TEXT) ?? [];
  if (!type || !base64) return undefined;
  return { type, fingerprint: fingerprintOf(Buffer.from(base64, "base64")), revoked: line.startsWith("@revoked") };
}

function fitsPattern(name: string, pattern: string): boolean {
  const [, salt, hash] = pattern.match(/^\|1\|(.+)\|(.+)$/) ?? [];
  if (salt) return createHmac("sha1", Buffer.from(salt, "base64")).update(name).digest("base64") === hash;
  const source = pattern.replace(/\*+|\W/g, (sign) => (sign.startsWith("*") ? ".*" : sign === "?" ? "." : `\\${sign}`));
  return new RegExp(`^${source}$`, "i").test(name);
}

/** The keys that a known_hosts file lists for a host, with its hashed names, wildcards, negations and revocations. */
function keysFor(name: string, knownHosts: string): ListedKey[] {
  return knownHosts.split(/\r\n?|\n/).flatMap((written) => {
    const line = written.trim();
    const patterns = line
      .replace(/^@revoked\s+/, "")
      .split(/\s/, 1)
      .join()
      .split(",");
    const fitting = patterns.filter((pattern) => fitsPattern(name, pattern.replace(/^!/, "")));
    const applies = /^[^#]/.test(line) && fitting.length > 0 && !fitting.some((pattern) => pattern.startsWith("!"));
    return (applies && listedKey(line)) || [];
  });
}

function pinnedKey(text: string): ListedKey {
  const key = FINGERPRINT.test(text)
    ? { type: "", fingerprint: text.replace(/=$/, ""), revoked: false }
    : listedKey(text);
  if (key) return key;
  throw misuse(`"${text}" is not a host key.`, 'Give "SHA256:…" from ssh-keygen -l, a line of a .pub file, or "any".');
}

/** The keys that one host may show. */
export class HostKeys {
  readonly #keys: ListedKey[];
  readonly acceptsAny: boolean;

  constructor(host: string, port: number, pinned: readonly string[], knownHosts: string) {
    const name = (port === SSH_PORT ? host : `[${host}]:${port}`).toLowerCase();
    this.acceptsAny = pinned.includes("any");
    this.#keys = [...pinned.filter((text) => text !== "any").map(pinnedKey), ...keysFor(name, knownHosts)];
  }

  /** A host has keys of several types, and must be asked for one that is known. Undefined if any type may be. */
  get algorithms(): string[] | undefined {
    const types = this.#keys.filter(({ revoked }) => !revoked).map(({ type }) => type);
    if (this.acceptsAny || types.length === 0 || types.includes("")) return undefined;
    return [...new Set(types)].flatMap((type) => (type === "ssh-rsa" ? ["rsa-sha2-512", "rsa-sha2-256", type] : type));
  }

  refusal(name: string, key: Buffer): DeviceError | undefined {
    const fingerprint = fingerprintOf(key);
    const same = this.#keys.filter((listed) => listed.fingerprint === fingerprint);
    const isRevoked = same.some(({ revoked }) => revoked);
    if (!isRevoked && (this.acceptsAny || same.length > 0)) return undefined;
    const fault = isRevoked ? "revoked" : this.#keys.length > 0 ? "not the one expected" : "not known";
    return new DeviceError("host_key_refused", `The host key of ${name}, ${fingerprint}, is ${fault}.`, {
      suggestion: isRevoked
        ? "Give the host a new key."
        : 'If it is the right host, give that fingerprint as "host_key".',
    });
  }
}
