import { unescape as percentDecoded } from "node:querystring";
import { invalid } from "../../api/refusals.ts";
import type { Transport } from "./address.ts";

export type Credential = { kind: "ssh_key"; key: string } | { kind: "token"; user: string; password: string };

const PRIVATE_KEY = /^-----BEGIN [A-Z ]*PRIVATE KEY-----/;
/** GitLab wants this name beside a token, and GitHub takes any. */
const TOKEN_USER = "oauth2";

/** What is stored is a private key, or the part of a URL before its `@`. */
export function readCredential(stored: string): Credential {
  if (PRIVATE_KEY.test(stored)) return { kind: "ssh_key", key: `${stored.replaceAll("\r", "")}\n` };
  const decoded = (text: string): string => percentDecoded(text).replace(/\p{Cc}/gu, "");
  const colon = stored.indexOf(":");
  if (colon === -1) return { kind: "token", user: TOKEN_USER, password: decoded(stored) };
  return { kind: "token", user: decoded(stored.slice(0, colon)), password: decoded(stored.slice(colon + 1)) };
}

/** Turns what a person typed into the stored form. */
export function credentialToStore(typed: string, transport: Transport): string {
  const isKey = PRIVATE_KEY.test(typed);
  if (transport === "ssh") {
    if (isKey) return typed;
    throw invalid(
      "credential",
      "An SSH address needs a private key with no passphrase, from its BEGIN line to its END.",
    );
  }
  if (!transport.startsWith("http")) throw invalid("credential", "This kind of address takes no credential.");
  if (/\p{Cc}/u.test(typed))
    throw invalid("credential", "An HTTPS address needs a token or USER:PASSWORD, on one line.");
  return typed.replaceAll("%", "%25");
}

/** Every spelling in which the credential might come back in a program's output. */
export function spellingsOf(credential: Credential | undefined): string[] {
  if (!credential) return [];
  if (credential.kind === "ssh_key") return credential.key.split("\n").filter((line) => /^[\w+/=]{16,}$/.test(line));
  const { user, password } = credential;
  // Some hosts take the token in the user's place.
  const secrets = ["", "x-oauth-basic"].includes(password) ? [user] : [password];
  return [Buffer.from(`${user}:${password}`).toString("base64"), ...secrets, ...secrets.map(encodeURIComponent)];
}

export function masked(text: string, secrets: readonly string[]): string {
  const known = secrets.filter(Boolean).reduce((shown, secret) => shown.replaceAll(secret, "***"), text);
  return known.replace(/:\/\/[^/\s]{1,1000}@/g, "://***@");
}
